//! Variables, host functions, conversions and grants.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use deferent::{Engine, ErrorKind, Value};

#[test]
fn a_hosts_values_become_the_languages_own() {
    let mut engine = Engine::new();
    engine.set("mixed", [Value::from(1), 2.5.into(), Value::nil()]).unwrap();
    engine.set("m", Value::matrix(2, 2, [1, 2, 3, 4]).unwrap()).unwrap();
    let mixed = engine.get("mixed").unwrap();
    assert_eq!(
        (mixed.to_string(), mixed.type_name()),
        ("{1.0, 2.5, nil}".into(), "arrayType(double,3)".into())
    );
    assert_eq!(mixed.to::<Vec<Option<f64>>>().unwrap(), [Some(1.0), Some(2.5), None]);
    assert_eq!(engine.eval("m * m").unwrap().to::<Vec<Vec<i32>>>().unwrap(), [[7, 10], [15, 22]]);
    assert_eq!(engine.set("words", Value::matrix(1, 1, ["a"]).unwrap()).unwrap_err().kind(), ErrorKind::Type);
    assert_eq!(engine.variable_names(), ["m", "mixed"]);
    assert!(engine.remove("m").is_some() && engine.eval("m").is_err());
}

#[test]
fn an_object_reads_as_the_plain_data_of_its_kind() {
    let fmat = Engine::with_language(deferent::Language::Ftm).eval("(new fmat 3 2)").unwrap();
    assert_eq!((fmat.kind(), fmat.shape()), (deferent::ValueKind::Matrix, Some((3, 2))));
}

#[test]
fn a_name_is_never_proposed_for_itself() {
    assert!(deferent::eval("function(first, b:first) b").unwrap_err().help().is_empty());
}

#[test]
fn conversions_refuse_what_does_not_fit() {
    let value = |source| deferent::eval(source).unwrap();
    assert_eq!(
        value("300").to::<u8>().unwrap_err().message(),
        "expected an integer from 0 to 255, but the value is 300"
    );
    assert!(value("1.5").to::<i64>().is_err() && value("1").to::<String>().is_err());
    assert_eq!(
        value("{a = 1, b = 2L}").to::<BTreeMap<String, i64>>().unwrap(),
        [("a".into(), 1), ("b".into(), 2)].into()
    );
    assert_eq!(
        value("[1.0; 2]").as_doubles().zip(value("[1.0; 2]").shape()),
        Some((&[1.0, 2.0][..], (2, 1)))
    );
}

#[test]
fn serde_goes_both_ways() {
    #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    enum Shape {
        Dot,
        Line(Vec<f64>),
        Label { text: String, id: u64, note: Option<bool> },
    }
    for shape in [
        Shape::Dot,
        Shape::Line(vec![1.5, f64::INFINITY]),
        Shape::Label { text: "é".into(), id: 1 << 40, note: None },
    ] {
        assert_eq!(Value::from_serde(&shape).unwrap().to_serde::<Shape>().unwrap(), shape);
    }
    let parsed: Value = serde_json::from_str(r#"{"b": [1, 3000000000], "a": null}"#).unwrap();
    assert_eq!(parsed.to_json(), r#"{"a":null,"b":[1,3000000000]}"#);
    assert!(Value::from_serde(&u64::MAX).is_err());
}

#[test]
fn host_functions_convert_lift_and_fail() {
    let mut engine = Engine::new();
    engine.define("total", |xs: Vec<f64>| xs.iter().sum::<f64>());
    engine.define("label", |name: String, n: i64| format!("{name}{n}"));
    engine.define("parse", |text: String| text.parse::<i32>());
    assert_eq!(engine.eval("total({{1, 2}, {3}})").unwrap().to_string(), "{3.0, 3.0}");
    assert_eq!(engine.eval("label(\"x\", {1, 2})").unwrap().to_string(), "{\"x1\", \"x2\"}");
    assert_eq!(engine.eval("true ? 1 : total({1})").unwrap().to_string(), "1.0");
    let error = engine.eval("1 + parse(\"x\")").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Host, Some(4..14)));
    assert_eq!(engine.eval("label(1, 2)").unwrap_err().help(), ["there is:\nlabel(string, long) -> string"]);
}

#[test]
fn a_host_function_is_called_each_time_and_never_ahead() {
    let (mut engine, calls) = (Engine::new(), Arc::new(AtomicI32::new(0)));
    let counter = calls.clone();
    engine.define("next", move || counter.fetch_add(1, Ordering::Relaxed));
    let program =
        engine.compile("x + sum(map(function(k) next(), {1})) + (function(k) next()).apply({1})").unwrap();
    assert_eq!(calls.load(Ordering::Relaxed), 0);
    assert_eq!([program.call(&[0.0]).unwrap(), program.call(&[0.0]).unwrap()], [1.0, 5.0]);
}

#[test]
fn files_and_the_environment_need_leave() {
    for source in [
        "readFile(\"x\")",
        "readResource(\"x\")",
        "readMatrix(\"x\")",
        "findFile(\"x\")",
        "asURL(\"x\")",
        "getenv()",
        "getenv(\"PATH\")",
        "property(\"user.home\")",
    ] {
        assert_eq!(deferent::eval(source).unwrap_err().kind(), ErrorKind::Denied, "{source}");
    }
    assert_eq!(crate::text("HOME + CWD + constants().TMPDIR"), "\"\"");
}

#[test]
fn a_unit_system_is_defined_whole_or_not_at_all() {
    let mut engine = Engine::new();
    let error =
        engine.define_units(engine.statements("mine", &b"base apples\ncrate = 12 * aples"[..])).unwrap_err();
    assert_eq!(error.to_string(), "mine:2: unknown name `aples`");
    assert!(engine.variable_names().is_empty());
}
