//! Large values: the copies that built-ins work on, and the paths that only many labels take.

use deferent_core::{Context, ErrorKind, Inputs, Limits, Result, Sandbox, Variables};
use deferent_ptolemy::Ptolemy;
use deferent_ptolemy::embedding::to_string;

/// The text of an expression's value, found in 1 MiB.
fn evaluate(source: &str) -> Result<String> {
    let (variables, limits) = (Variables::default(), Limits { memory: 1 << 20, ..Limits::default() });
    let mut cx = Context::new(&Ptolemy, &variables, &Sandbox, &limits);
    let code = cx.compile(source, Inputs::Named(&[]))?;
    cx.run(&code, &mut []).map(|value| to_string(&value))
}

#[test]
fn a_boxed_copy_of_an_array_needs_room() {
    for template in ["sort(X)", "X.update(0, 1)", "X.update(99999, 1)", "(function(a) a).apply(X)"] {
        let error = evaluate(&template.replace('X', "repeat(100000, 1ub)")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{template}: {error}");
    }
}

#[test]
fn long_ordered_records_pair_their_fields_by_label() {
    let fields = |numbers: &mut dyn Iterator<Item = i32>| {
        numbers.map(|n| format!("a{n} = {n}")).collect::<Vec<_>>().join(", ")
    };
    let (up, down) = (fields(&mut (0..100)), fields(&mut (0..100).rev()));
    for (source, wanted) in [
        (format!("[a7 = 1, b = 2, a3 = 1] + [{down}]"), "[a7 = 8, a3 = 4]"),
        (format!("intersect({{a7 = 1, b = 2}}, [{down}])"), "{a7 = 1}"),
        (format!("{{{up}}} == [{down}]"), "true"),
        (format!("{{{up}, b = 1}} == [{down}, c = 1]"), "false"),
    ] {
        assert_eq!(evaluate(&source).unwrap(), wanted);
    }
}

#[test]
fn unions_join_label_by_label() {
    assert_eq!(
        evaluate("{{|a = 1|}, {|b = 2|}, {|a = 0.5|}}").unwrap(),
        "{{|a = 1.0|}, {|b = 2|}, {|a = 0.5|}}"
    );
}
