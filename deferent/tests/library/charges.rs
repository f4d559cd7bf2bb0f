//! Each kind of work is charged as it costs.

use deferent::{Engine, ErrorKind, Language, Limits};

use crate::limits::first_fault;

#[test]
fn slow_steps_count_as_many() {
    for (language, limits, source) in [
        (Language::MWorks, Limits::default(), "format('%1000000000d', 1)"),
        (Language::Ptolemy, Limits::default(), "(1 + i)^900000000"),
        (
            Language::Ptolemy,
            Limits::default().with_steps(200_000),
            "fold(function(a, k) eval(\"1\"), 0, [1:1:1000].toArray())",
        ),
        (
            Language::Ptolemy,
            Limits::default().with_steps(20_000),
            "fold(function(a, k) sin(a), 0.0, [1:1:1000].toArray())",
        ),
    ] {
        assert_eq!(first_fault(language, limits, source), Some(ErrorKind::Limit), "{source}");
    }
}

#[test]
fn a_regular_expression_pays_for_the_text_that_it_may_read_again() {
    let fault = |pattern: &str| {
        let source = format!("\"a\".repeat(20000).replaceAll(\"{pattern}\", \"\")");
        first_fault(Language::Ptolemy, Limits::default().with_steps(5_000_000), &source)
    };
    for pattern in [".*z|a", "(.*z)?a", "(?=.*z)a", "((?=a*$).)*", r"(a+)+\\1b", "[ab]*a[ab]{900}c"] {
        assert_eq!(fault(pattern), Some(ErrorKind::Limit), "{pattern}");
    }
    for pattern in ["a", r"\\s*a\\s*", "[0-9]+|a", "(?<=a)a"] {
        assert_eq!(fault(pattern), None, "{pattern}");
    }
}

#[test]
fn building_by_fold_takes_steps_in_proportion() {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().with_steps(4_000_000));
    for (step, start, len) in [
        ("a.append({k})", "{}", 20_000),
        ("k % 2 == 0 ? a : a.append({\"x\"})", "{}", 10_000),
        ("a + \"x\"", "\"\"", 20_000),
    ] {
        let built =
            engine.eval(&format!("fold(function(a, k) {step}, {start}, [1:1:20000].toArray()).length()"));
        assert_eq!(built.unwrap().to::<i32>().unwrap(), len);
    }
}

#[test]
fn work_on_each_element_costs_several_steps_whatever_its_size() {
    for work in ["a == a", "a.equals(a)", "a.contains(1)", "a / a", "a.toString()"] {
        let script = format!("a = repeat(10000, true)\n{work}");
        let limits = Limits::default().with_steps(70_000);
        assert_eq!(first_fault(Language::Ptolemy, limits, "a = repeat(10000, true)"), None);
        assert_eq!(first_fault(Language::Ptolemy, limits, &script), Some(ErrorKind::Limit), "{work}");
        assert_eq!(first_fault(Language::Ptolemy, Limits::default().with_steps(700_000), &script), None);
    }
}

#[test]
fn the_parts_of_a_statement_share_its_steps() {
    let fault = |parts| {
        let statement = format!("let {}", "a = mean(vector(1000)) ".repeat(parts));
        first_fault(Language::Spice, Limits::default().with_steps(100_000), &statement)
    };
    assert_eq!([fault(1), fault(1000)], [None, Some(ErrorKind::Limit)]);
}

/// Records that hold the one before twice over.
fn doubled_record(times: usize) -> String {
    format!("fold(function(a, k) {{a = a, b = a}}, 1, [1:1:{times}].toArray())")
}

fn fields(value: &str, count: usize) -> String {
    (0..count).map(|n| format!("f{n} = {value}")).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_type_counts_against_the_memory_limit() {
    let limits = Limits::default().with_memory(32 << 20);
    let fault =
        |times| first_fault(Language::Ptolemy, limits, &format!("r = {}\n{{r, r}}", doubled_record(times)));
    assert_eq!([fault(10), fault(16)], [None, Some(ErrorKind::Limit)]);

    let mut checker = Engine::new().checker();
    checker.check(&format!("a = {{{}}}", fields("1", 300))).unwrap();
    checker.check(&format!("b = {{{}}}", fields("a", 300))).unwrap();
    assert_eq!(checker.check(&format!("{{{}}}", fields("b", 300))).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_name_of_a_type_counts_as_output() {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().with_output_size(100));
    let fault = |count| {
        engine.checker().check(&format!("{{{}}}", fields("1", count))).err().map(|error| error.kind())
    };
    assert_eq!([fault(2), fault(20)], [None, Some(ErrorKind::Limit)]);
}

#[test]
fn each_use_of_a_large_type_or_a_slow_label_is_paid_for() {
    let (ordered, long) = (format!("[{}, z = 0]", fields("1", 2000)), "a".repeat(20_000));
    for (value, work) in [
        (doubled_record(10), "(k > 0 ? r : r).length()"),
        (doubled_record(10), "cast(r, r).length()"),
        (format!("{{{}}}", doubled_record(10)), "(k > 0 ? r : r).length()"),
        (format!("{{|u = {}|}}", doubled_record(10)), "k > 0 ? r : r"),
        (format!("{{|{long} = 1|}}"), "r + r"),
        ("1".into(), &format!("{{(function(x) {}k)}}.length()", "x + ".repeat(1000))),
        (format!("{{{long} = 1}}"), "r + r"),
        (ordered.clone(), "r.z"),
        (ordered, "r.get(\"z\")"),
        (format!("{{{long} = 1}}"), &format!("r.{long}")),
    ] {
        let fault = |times: usize| {
            let script = format!(
                "v = {value}\n(function(r) fold(function(a, k) {work}, 0, [1:1:{times}].toArray()))(v)"
            );
            first_fault(Language::Ptolemy, Limits::default().with_steps(2_000_000), &script)
        };
        assert_eq!([fault(2), fault(2000)], [None, Some(ErrorKind::Limit)], "{value:.40}: {work:.40}");
    }
}

#[test]
fn each_conditional_pays_for_the_arguments_around_it() {
    let parameters: String = (0..1000).map(|n| format!("p{n}, ")).collect();
    let fault = |count| {
        let (body, arguments) = ("(z > 0 ? z : z + 1) + ".repeat(count), "1, ".repeat(1000));
        let source = format!("(function({parameters}z) {body}0)({arguments}1)");
        first_fault(Language::Ptolemy, Limits::default().with_steps(500_000), &source)
    };
    assert_eq!([fault(5), fault(100)], [None, Some(ErrorKind::Limit)]);
}

#[test]
fn a_wide_class_pays_for_ignoring_case() {
    let fault = |class: &str| {
        let source = format!(r#""a".matches("(?i)" + "{class}".repeat(5))"#);
        first_fault(Language::Ptolemy, Limits::default().with_steps(5_000_000), &source)
    };
    for class in [r"\\p{Any}", r"[\\x{0}-\\x{10ffff}]", r"[a\\S]", "[ -\u{ffff}]"] {
        assert_eq!(fault(class), Some(ErrorKind::Limit), "{class}");
    }
    for class in ["[a-z]", "[^a-z]", r"\\S", r"[\\w\\.]", "[а-я]"] {
        assert_eq!(fault(class), None, "{class}");
    }
}
