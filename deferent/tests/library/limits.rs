//! No input overflows a small stack or runs away, and the engine works afterwards.

use deferent::{Engine, ErrorKind, Language, Limits, Value};

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inner + &close.repeat(depth)
}

const SIXTY: &str = "[1:1:60].toArray()";

#[test]
fn runaways_are_refused() {
    on_small_stack(|| {
        let mut engine = Engine::new();
        engine.set_limits(Limits::default().with_steps(2_000_000).with_memory(32 << 20));
        engine.eval("kept = 42").unwrap();
        engine.eval("again = \"eval(again)\"").unwrap();
        engine.use_units("basic").unwrap();
        let deep = [
            ("(", ")"),
            ("{", "}"),
            ("sin(", ")"),
            ("{a=", "}"),
            ("function(x) ", ""),
            ("true ? 1 : ", ""),
            ("", ".zero()"),
            ("-(", ")"),
        ];
        let doublings =
            ["s + s", "{s, s}", "{a = s, b = s}", "emptyArray({a = s, b = s})", "function() {s, s}"];
        let others = [
            "(function(f) f(f))(function(f) f(f))",
            "eval(again)",
            "repeat(2000000000, 1.0)",
            "[1:1:2000000000]",
            "2.0^2000000000",
            "fix(1, 1000000000, 1)",
            "identityMatrixDouble(100000)",
            "FFT({1}, 40)",
            "\"ab\".repeat(2000000000)",
            "format(\"%1000000000s\", {1})",
            "m^2000000",
            "hilbert(1500)^9",
            "fold(function(a, k) {a}, 0, [1:1:100000].toArray())",
            "fold(function(g, k) function() g, 0, [1:1:100000].toArray())",
            "(function(n, f) n < 2 ? 1 : f(n - 1, f) + f(n - 2, f))(80, function(n, f) n < 2 ? 1 : f(n - 1, f) + f(n - 2, f))",
        ];
        let sources = (deep.iter().map(|(open, close)| nested(open, "1", close, 100_000)))
            .chain(doublings.map(|step| format!("fold(function(s, k) {step}, \"ab\", {SIXTY})")))
            .chain(others.map(String::from));
        for source in sources {
            assert_eq!(
                engine.eval(&source).map(drop).map_err(|error| error.kind()),
                Err(ErrorKind::Limit),
                "{source:.80}"
            );
        }
        assert_eq!(engine.eval("kept").unwrap().to_string(), "42");
    });
}

/// The kind of the first error in a script, after which the engine must still work.
pub fn first_fault(language: Language, limits: Limits, script: &str) -> Option<ErrorKind> {
    let mut engine = Engine::with_language(language);
    engine.set_limits(limits);
    let fault = script.lines().find_map(|line| engine.eval(line).err());
    assert_eq!(engine.eval("(6 * 7)").unwrap().to::<f64>().unwrap(), 42.0);
    fault.map(|error| error.kind())
}

#[test]
fn runaways_are_refused_in_the_other_languages() {
    on_small_stack(|| {
        let doubling = |start: &str, step: &str| format!("{start}\n{}", format!("{step}\n").repeat(60));
        let macros: String = (0..60).map(|n| format!("define f{}(x) f{n}(x) + f{n}(x)\n", n + 1)).collect();
        for (language, script) in [
            (Language::MWorks, nested("(", "1", ")", 100_000)),
            (Language::MWorks, "[1:2000000000]".into()),
            (Language::MWorks, doubling("var s = 'ab'", "s = s + s")),
            (Language::MWorks, doubling("var s = [1]", "s = [s, s]")),
            (Language::Spice, nested("(", "1", ")", 100_000)),
            (Language::Spice, "vector(1e10)".into()),
            (Language::Spice, "define f(x) f(x) + 1\nf(1)".into()),
            (Language::Spice, format!("define f0(x) x\n{macros}f60(1)")),
            (Language::Ftm, nested("{", "1", "}", 100_000)),
            (Language::Ftm, "(new fmat 100000 100000)".into()),
            (Language::Ftm, doubling("var s = ab", "($s = (cat $s $s))")),
            (Language::Ftm, doubling("var s = {1}", "($s = {$s $s})")),
        ] {
            let limits = Limits::default().with_steps(20_000_000).with_memory(8 << 20);
            assert_eq!(first_fault(language, limits, &script), Some(ErrorKind::Limit), "{script:.80}");
        }
    });
}

#[test]
fn macros_that_double_meet_the_step_limit_before_they_fill_the_memory() {
    let macros: String = (0..60).map(|n| format!("%define a{} = a{n} + a{n}\n", n + 1)).collect();
    let file = tempfile::Builder::new().suffix(".mwel").tempfile().unwrap();
    std::fs::write(&file, format!("%define a0 = 1\n{macros}var x = a60\n")).unwrap();
    let mut engine = Engine::with_language(Language::MWorks);
    engine.set_limits(Limits::default().with_steps(4 << 20).with_memory(4 << 20));
    assert!(engine.load(&file).unwrap_err().message().contains("step limit"));
}

#[test]
fn what_is_just_within_the_highest_nesting_limit_works() {
    on_small_stack(|| {
        let mut engine = Engine::new();
        engine.set_limits(Limits::default().with_nesting(usize::MAX));
        for (open, close) in [("{", "}"), ("{a = ", "}"), ("{|a = ", "|}")] {
            let source = nested(open, "1", close, 1990);
            assert_eq!(engine.eval(&format!("x = {source}")).unwrap().to_string(), source);
            assert!(engine.eval("x").unwrap().to_json().len() > 2 * 1990);
            assert_eq!(engine.eval("x == x && x.equals(x)").unwrap().to_string(), "true");
        }
        assert_eq!(engine.compile(&nested("abs(", "y", ")", 1990)).unwrap().call(&[-2.0]).unwrap(), 2.0);
    });
}

#[test]
fn long_flat_expressions_and_deep_recursion_work() {
    on_small_stack(|| {
        let sum = vec!["x"; 100_000].join(" + ");
        assert_eq!(Engine::new().compile(&sum).unwrap().call(&[0.5]).unwrap(), 50_000.0);
        assert_eq!(crate::text(&sum.replace('x', "1")), "100000");
        let count = "function(n:int, f:(function(n, f) int)) n == 0 ? 0 : 1 + f(n - 1, f)";
        assert_eq!(crate::text(&format!("({count})(15000, {count})")), "15000");
    });
}

#[test]
fn a_host_can_nest_a_value_past_the_limit_but_not_use_it() {
    on_small_stack(|| {
        let deep = (0..100_000).fold(Value::from(1), |inner, _| [inner].into());
        assert_eq!(deep.to_string().len(), 200_001);
        assert_eq!(Engine::new().set("x", deep).unwrap_err().kind(), ErrorKind::Limit);
    });
}

#[test]
fn the_output_limit_holds_for_message_boxes_and_models() {
    let limited = |language| {
        let mut engine = Engine::with_language(language);
        engine.set_limits(Limits::default().with_output_size(10));
        engine
    };
    let mut message_box = limited(Language::Ftm).message_box("(list (new fmat 100 1))", "").unwrap();
    assert_eq!(message_box.call(&[]).unwrap_err().kind(), ErrorKind::Limit);
    let mut model = limited(Language::Ptolemy)
        .read_model(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/expression.xml"))
        .unwrap();
    model.set("gain", "repeat(100, 1)").unwrap();
    assert_eq!(model.run(None).unwrap().step(&mut Vec::new()).unwrap_err().kind(), ErrorKind::Limit);
    model.add_parameter("long", "repeat(100, 1)").unwrap();
    assert_eq!(model.value("long").unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn an_assignment_whose_result_is_too_large_is_not_made() {
    for (language, first, second, read) in [
        (Language::Ptolemy, "a = 1", "a = repeat(100, 1)", "a"),
        (Language::MWorks, "var a = 1", "a = [1:100]", "a"),
        (Language::Ftm, "var a = 1", "var a = fmat 100 1", "$a"),
    ] {
        let mut engine = Engine::with_language(language);
        engine.set_limits(Limits::default().with_output_size(100));
        engine.eval(first).unwrap();
        assert_eq!(engine.eval(second).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(engine.eval(read).unwrap().to_string(), "1");
    }
}

#[test]
fn an_fmat_counts_as_output_by_its_cells_each_time_that_it_is_named() {
    let limits = Limits::default().with_output_size(3000);
    let fault = |text| first_fault(Language::Ftm, limits, &format!("const m = fmat 100 1\n{text}"));
    assert_eq!(fault("$m"), None);
    for text in ["$m $m", "$m, $m", "{$m {$m}}", "$m ($m colref 0)"] {
        assert_eq!(fault(text), Some(ErrorKind::Limit), "{text}");
    }
}

#[test]
fn text_that_an_expression_makes_of_a_value_must_have_room() {
    let limits = Limits::default().with_memory(1 << 20);
    for printing in ["a.toString()", "valueOf(a)", "format(\"%s\", {a})", "traceEvaluation(\"a\")"] {
        let script = format!("a = repeat(200000, false)\n{printing}");
        assert_eq!(first_fault(Language::Ptolemy, limits, &script), Some(ErrorKind::Limit), "{printing}");
    }
}

#[test]
fn a_string_counts_as_output_with_its_escapes() {
    let fault = |source| first_fault(Language::Ptolemy, Limits::default().with_output_size(200), source);
    assert_eq!([r#""a".repeat(100)"#, r#""\1".repeat(100)"#].map(fault), [None, Some(ErrorKind::Limit)]);
}

#[test]
fn variables_count_against_the_memory_limit() {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().with_memory(2 << 20));
    engine.eval("a = repeat(200000, 1.0)").unwrap();
    assert_eq!(engine.eval("b = repeat(200000, 1.0)").unwrap_err().kind(), ErrorKind::Limit);
    engine.eval("a = 0").unwrap();
    engine.eval("b = repeat(200000, 1.0)").unwrap();
}

#[test]
fn a_spice_table_counts_as_output_with_its_padding() {
    let limits = Limits::default().with_output_size(100_000);
    let fault =
        |ones| first_fault(Language::Spice, limits, &format!("print col {}vector(1000)", "1 ".repeat(ones)));
    assert_eq!([fault(1), fault(10)], [None, Some(ErrorKind::Limit)]);
}

#[test]
fn the_tokens_of_an_ftm_text_must_have_room_before_it_is_parsed() {
    let text = format!(") {}", "1 ".repeat(100_000));
    let fault = |memory| first_fault(Language::Ftm, Limits::default().with_memory(memory), &text);
    assert_eq!([fault(64 << 20), fault(1 << 20)], [Some(ErrorKind::Syntax), Some(ErrorKind::Limit)]);
}
