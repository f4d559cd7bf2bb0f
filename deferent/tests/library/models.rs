//! Models that a host builds, and files that try to exhaust it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use deferent::model::Model;
use deferent::{Engine, ErrorKind, Limits};

fn built(parameters: &[(&str, &str)]) -> Model {
    let mut model = Engine::new().model().unwrap();
    parameters.iter().for_each(|(path, text)| model.add_parameter(path, text).unwrap());
    model
}

fn shown(model: &mut Model, path: &str) -> String {
    model.value(path).map_or_else(|error| error.message().to_owned(), |value| value.unwrap().to_string())
}

fn read(engine: &Engine, files: &[(&str, &[u8])]) -> deferent::Result<Model> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    engine.read_model(folder.path().join(files[0].0))
}

fn refusal(text: &str) -> deferent::Error {
    let mut engine = Engine::new();
    engine.allow_files(true);
    engine.set_limits(Limits::default().with_memory(16 << 20));
    read(&engine, &[("m.xml", text.as_bytes())]).unwrap_err()
}

#[test]
fn a_change_evaluates_only_its_dependants() {
    let (mut engine, calls) = (Engine::new(), Arc::new(AtomicUsize::new(0)));
    let counter = calls.clone();
    engine.define("counted", move |x: i32| (counter.fetch_add(1, Ordering::Relaxed), x).1);
    let mut model = engine.model().unwrap();
    for (path, text) in
        [("a", "1"), ("b", "2"), ("x", "counted(a)"), ("y", "counted(b)"), ("positive", "x > 0")]
    {
        model.add_parameter(path, text).unwrap();
    }
    assert_eq!(model.set("a", "5").unwrap(), ["a", "x"]);
    assert_eq!(calls.swap(0, Ordering::Relaxed), 3);
    assert_eq!(model.set("x", "counted(b)").unwrap(), ["x"]);
    assert_eq!(model.set("a", "6").unwrap(), ["a"]);
    assert_eq!(calls.load(Ordering::Relaxed), 1);
}

#[test]
fn a_change_in_the_last_digit_is_told() {
    let mut model = built(&[("a", "1.0"), ("b", "{{x = a}}")]);
    assert_eq!(model.set("a", "1.0 + 1e-15").unwrap(), ["a", "b"]);
}

#[test]
fn an_addition_hides_what_is_further_out() {
    let mut model = built(&[("x", "1")]);
    model.add_scope("A").unwrap();
    model.add_parameter("A.y", "x + e").unwrap();
    assert_eq!(shown(&mut model, "A.y"), "3.718281828459");
    model.add_scope_extension("A.more").unwrap();
    model.add_parameter("A.more.x", "10").unwrap();
    model.add_parameter("e", "0").unwrap();
    assert_eq!(shown(&mut model, "A.y"), "10");
}

#[test]
fn instances_follow_their_class_until_they_are_set() {
    let mut model = built(&[]);
    model.add_class("Gain", None).unwrap();
    model.add_port_parameter("Gain.k", "2").unwrap();
    model.add_instance("A", "Gain").unwrap();
    model.add_instance("B", "Gain").unwrap();
    model.add_parameter("Gain.twice", "2 * k").unwrap();
    model.declare_type("Gain.twice", "double").unwrap();
    model.set("B.k", "3").unwrap();
    assert_eq!(model.set("Gain.k", "4").unwrap(), ["Gain.k", "A.k", "Gain.twice", "A.twice"]);
    assert_eq!(model.receive("B.k", 7).unwrap(), ["B.k", "B.twice"]);
    assert_eq!(shown(&mut model, "B.twice"), "14.0");
    assert_eq!(
        model.add_instance("Gain.inner", "Gain").unwrap_err().message(),
        "the class `Gain` would contain itself"
    );
}

#[test]
fn base_units_print_in_their_order() {
    let mut model = built(&[("speed", "2 * metres / secs")]);
    model.add_base_unit("metres").unwrap();
    model.add_base_unit("secs").unwrap();
    assert_eq!(shown(&mut model, "speed"), "2.0 * metres / secs");
}

#[test]
fn a_cycle_is_told_with_its_path() {
    let mut model = built(&[("a", "b"), ("b", "eval(\"c\")"), ("c", "this.a"), ("user", "a")]);
    assert_eq!(shown(&mut model, "user"), "`a` has an error");
    assert_eq!(shown(&mut model, "b"), "`b` depends on itself: b -> c -> a -> b");
    assert_eq!(model.set("c", "1").unwrap(), ["a", "b", "c", "user"]);
}

#[test]
fn a_skipped_branch_makes_no_cycle() {
    for first in ["a", "b"] {
        let mut model = built(&[("a", "true ? 1 : b"), ("b", "a + 1")]);
        shown(&mut model, first);
        assert_eq!([shown(&mut model, "a"), shown(&mut model, "b")], ["1", "2"]);
    }
}

#[test]
fn a_long_chain_and_a_long_ring_need_no_stack() {
    const LAST: usize = 100_000;
    let mut model = built(&[]);
    (0..LAST).for_each(|n| model.add_parameter(&format!("p{n}"), &format!("p{} + 1", n + 1)).unwrap());
    model.add_parameter(&format!("p{LAST}"), "0").unwrap();
    assert_eq!(shown(&mut model, "p0"), LAST.to_string());
    assert_eq!(model.set(&format!("p{LAST}"), "p0").unwrap().len(), LAST + 1);
    assert!(shown(&mut model, "p0").ends_with("p11 -> 99989 more -> p0"));
}

#[test]
fn expansion_is_bounded() {
    let laughs: String =
        (1..9).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10))).collect();
    let entities = format!("<!DOCTYPE entity [<!ENTITY e0 'ha'>{laughs}]><entity name='&e8;'/>");
    assert!(matches!(refusal(&entities).kind(), ErrorKind::Limit | ErrorKind::Syntax));
    let doubling = |n| {
        format!(
            "<class name='C{n}'><entity name='a' class='C{0}'/><entity name='b' class='C{0}'/></class>",
            n - 1
        )
    };
    let classes =
        format!("<entity name='m'><class name='C0'/>{}</entity>", (1..60).map(doubling).collect::<String>());
    assert!(refusal(&classes).message().starts_with("the model has too many objects"));
    assert_eq!(
        refusal(&format!("{}{}", "<entity name='m'>".repeat(10_000), "</entity>".repeat(10_000))).kind(),
        ErrorKind::Limit
    );
    assert!(
        refusal("<entity name='m'><input source='m.xml'/></entity>")
            .message()
            .ends_with("would be read inside itself")
    );
}

#[test]
fn a_parameter_that_reads_many_members_is_evaluated_once() {
    let (mut engine, starts) = (Engine::new(), Arc::new(AtomicUsize::new(0)));
    let counted = starts.clone();
    engine.define("start", move || counted.fetch_add(1, Ordering::Relaxed) as i32);
    let mut model = engine.model().unwrap();
    model.add_scope("C").unwrap();
    let members: Vec<String> = (0..20).map(|n| format!("C.p{n}")).collect();
    members.iter().for_each(|path| model.add_parameter(path, "2").unwrap());
    model.add_parameter("sum", &format!("start() + {}", members.join(" + "))).unwrap();
    assert_eq!((shown(&mut model, "sum"), starts.load(Ordering::Relaxed)), ("40".to_owned(), 1));
}

#[test]
fn nothing_is_fetched() {
    let external = "<!DOCTYPE entity [<!ENTITY x SYSTEM 'm.xml'>]><entity name='m'><doc>&x;</doc></entity>";
    assert_eq!(refusal(external).kind(), ErrorKind::Syntax);
    assert_eq!(
        refusal("<entity name='m'><input source='http://example.invalid/m.xml'/></entity>").kind(),
        ErrorKind::Denied
    );
}

#[test]
fn input_needs_the_grant_of_files() {
    let files: [(&str, &[u8]); 2] = [
        ("m.xml", b"<entity name='m'><input source='more.xml'/></entity>"),
        ("more.xml", b"<?xml version='1.0' encoding='ISO-8859-1'?><group><property name='x' value='\"\xe9\"'/></group>"),
    ];
    let mut engine = Engine::new();
    assert_eq!(read(&engine, &files).unwrap_err().kind(), ErrorKind::Denied);
    engine.allow_files(true);
    assert_eq!(read(&engine, &files).unwrap().value("x").unwrap().unwrap().as_str(), Some("é"));
}

#[test]
fn an_error_has_its_file_and_line() {
    let text = b"<!DOCTYPE entity [<!ENTITY two '2'>]><entity name='m'>\n<property name='x'\n value='&two; +&#10;y'/></entity>";
    let error = read(&Engine::new(), &[("m.xml", text)]).unwrap().value("x").unwrap_err();
    assert_eq!((error.message(), error.line()), ("unknown name `y`", Some(3)));
    assert!(error.file().unwrap().ends_with("m.xml"));
}
