//! A small file cannot make much work or take much memory, and a load has one budget.

use deferent::{Engine, Error, ErrorKind, Language, Limits};

const COMPOSITE: &str = "ptolemy.actor.TypedCompositeActor";

/// `@` counts the lines.
fn lines(line: &str, count: usize) -> String {
    (0..count).map(|n| line.replace('@', &n.to_string()) + "\n").collect()
}

fn file(suffix: &str, text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::Builder::new().suffix(suffix).tempfile().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

fn engine(language: Language) -> Engine {
    let mut engine = Engine::with_language(language);
    engine.set_limits(Limits::default().with_steps(1_000_000).with_memory(32 << 20));
    engine
}

/// The smaller file loads, and the larger is refused by the limit that is named.
fn assert_bounded(
    language: Language,
    suffix: &str,
    limit: &str,
    sizes: [usize; 2],
    text: impl Fn(usize) -> String,
) {
    let [small, large] = sizes.map(|size| engine(language).load(file(suffix, &text(size))));
    small.unwrap();
    let error = large.unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains(limit), "{error:.200}");
}

fn model(body: &str) -> String {
    format!(r#"<entity name="top" class="{COMPOSITE}">{body}</entity>"#)
}

fn parameter(name: &str, value: &str) -> String {
    format!(r#"<property name="{name}" class="ptolemy.data.expr.Parameter" value="{value}"/>"#)
}

fn class_and_instances(value: &str, count: usize) -> String {
    let class = format!(r#"<class name="c" extends="{COMPOSITE}">{}</class>"#, parameter("x", value));
    class + &lines(r#"<entity name="i@" class="c"/>"#, count)
}

fn patch(definitions: &str) -> String {
    let boxes = definitions.lines().filter_map(|line| line.split_once(" = ")).map(|(name, text)| {
        format!(r#"{{"box": {{"maxclass": "ftm.object", "name": "{name}", "description": "{text}"}}}}"#)
    });
    format!(r#"{{"patcher": {{"boxes": [{}]}}}}"#, boxes.collect::<Vec<_>>().join(","))
}

#[test]
fn a_write_to_a_class_is_paid_for_in_each_instance() {
    assert_bounded(Language::Ptolemy, ".xml", "step limit", [1, 500], |writes| {
        model(&(class_and_instances("1", 500) + &lines(r#"<property name="c.x" value="@"/>"#, writes)))
    });
}

#[test]
fn the_parameters_of_a_loaded_model_share_its_steps() {
    let sum = "1+".repeat(1000) + "1";
    assert_bounded(Language::Ptolemy, ".xml", "step limit", [10, 100], |count| {
        model(&class_and_instances(&sum, count))
    });
}

#[test]
fn a_long_name_counts_in_each_path_that_it_is_in() {
    let (name, inside) = ("a".repeat(20_000), |count| lines(&parameter("p@", "1"), count));
    assert_bounded(Language::Ptolemy, ".xml", "memory limit", [10, 200], |count| {
        model(&format!(r#"<entity name="{name}" class="{COMPOSITE}">{}</entity>"#, inside(count)))
    });
}

#[test]
fn an_assignment_to_an_element_pays_for_its_key_and_for_the_copy() {
    assert_bounded(Language::MWorks, ".mwel", "step limit", [1, 30], |count| {
        format!("var a = [1:10000]\n{}", lines("a[@] = 1", count))
    });
    assert_bounded(Language::MWorks, ".mwel", "step limit", [1, 20], |count| {
        format!("var k = 'a' * 100000\nvar d = {{}}\n{}", lines("d[k] = 1", count))
    });
}

#[test]
fn a_patch_that_passes_a_limit_defines_nothing() {
    let text = |count| patch(&(lines("a = 1", 2) + &lines("b@ = $a", 200) + &lines("a = 2", count)));
    assert_bounded(Language::Ftm, ".maxpat", "step limit", [1, 200], text);
    let mut engine = engine(Language::Ftm);
    engine.load(file(".maxpat", &text(200))).unwrap_err();
    assert_eq!(engine.eval("$a").unwrap_err().kind(), ErrorKind::Name);
}

#[test]
fn only_the_first_misspellings_of_a_file_get_a_suggestion_or_a_warning() {
    let long = "n".repeat(60);
    let text = lines(&format!("var {long}_good_@ = 1"), 300) + &lines(&format!("{long}_gxod_@ = 1"), 300);
    let (sender, warnings) = std::sync::mpsc::channel::<Error>();
    let mut engine = Engine::with_language(Language::MWorks);
    engine.on_warning(move |warning| sender.send(warning).unwrap());
    engine.load(file(".mwel", &text)).unwrap();
    let suggests = |warning: Error| warning.help().iter().any(|help| help.starts_with("did you mean"));
    let suggestions: Vec<bool> = warnings.try_iter().map(suggests).collect();
    assert_eq!((suggestions.len(), suggestions[0], suggestions[99]), (100, true, false));
}

#[test]
fn a_check_lists_a_thousand_faults_and_counts_the_rest() {
    let faults =
        Engine::with_language(Language::MWorks).checker().check_file(file(".mwel", &lines("x@ = 1", 1500)));
    assert_eq!((faults.len(), faults[999].line()), (1001, Some(1000)));
    assert!(faults[1000].message().contains("1500 faults"));
}
