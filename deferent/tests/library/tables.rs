//! Formulas over record batches, against the same formulas on each row alone.

use std::sync::Arc;

use deferent::table::arrow_array::cast::AsArray;
use deferent::table::arrow_array::types::{Float64Type, Int32Type, Int64Type};
use deferent::table::arrow_array::*;
use deferent::table::{ColumnType, Formulas, OnError};
use deferent::{Backend, Engine, Language, Value};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

fn doubles(values: impl IntoIterator<Item = Option<f64>>) -> ArrayRef {
    Arc::new(values.into_iter().collect::<Float64Array>())
}

fn batch<const N: usize>(columns: [(&str, ArrayRef); N]) -> RecordBatch {
    RecordBatch::try_from_iter(columns).unwrap()
}

/// Shapes of expressions, with `_` for an operand.
fn shapes(language: Language) -> Vec<&'static str> {
    let own: &[&str] = match language {
        Language::Ptolemy => &[
            "(_ > _ ? _ : _)",
            "(_ == _ ? _ : 1)",
            "(_.isNil() ? 0 : _)",
            "max(_, _)",
            "(_^2)",
            "(_^0)",
            "sqrt(_)",
            "(-_)",
            "sum({_, _})",
        ],
        Language::MWorks => &["(_ > _)", "(_ && _)", "max(_, _)", "sqrt(_)", "(int)(_)", "[_, _][1]"],
        Language::Spice => &["(_ gt _)", "(_ ^ _)", "real(sqrt(_))", "sin(_)", "mean(_)"],
        _ => &["(_ > _)", "(sqrt _)", "(abs _)", "(max _ _)"],
    };
    [own, &["(_ + _)", "(_ - _)", "(_ * _)", "(_ / _)", "(_ % _)"]].concat()
}

fn expression(random: &mut Xoshiro256PlusPlus, language: Language, names: &[&str], depth: usize) -> String {
    if depth == 0 || random.random_ratio(1, 5) {
        let name =
            format!("{}{}", if language == Language::Ftm { "$" } else { "" }, names.choose(random).unwrap());
        return if random.random_ratio(1, 5) {
            ["(2)", "(0.5)", "(0)"].choose(random).unwrap().to_string()
        } else {
            name
        };
    }
    let mut parts = shapes(language).choose(random).unwrap().split('_');
    let start = parts.next().unwrap().to_owned();
    parts.fold(start, |text, part| text + &expression(random, language, names, depth - 1) + part)
}

fn cell(array: &ArrayRef, row: usize) -> Value {
    let number = (array.as_primitive_opt::<Float64Type>().map(|array| array.value(row).into()))
        .or_else(|| array.as_primitive_opt::<Int32Type>().map(|array| array.value(row).into()))
        .or_else(|| array.as_primitive_opt::<Int64Type>().map(|array| array.value(row).into()))
        .or_else(|| array.as_boolean_opt().map(|array| array.value(row).into()));
    number
        .or_else(|| Some(array.as_string::<i32>().value(row).into()))
        .filter(|_| array.is_valid(row))
        .unwrap_or_default()
}

/// Any NaN is as good as another, and a column of mixed kinds is text.
fn comparable(value: &Value) -> String {
    let number = value.to::<f64>().ok().or_else(|| value.as_str()?.parse().ok());
    number.map_or_else(|| value.to_json().replace('"', ""), |x| format!("{:?}", x + 0.0))
}

/// The result of a formula by itself, or `None` if it fails.
fn alone(engine: &mut Engine, source: &str, inputs: &[(&str, &str, Option<Value>)]) -> Option<Value> {
    let named = source.split(|c: char| !c.is_alphabetic()).collect::<Vec<_>>();
    let inputs: Vec<_> = inputs.iter().filter(|(name, ..)| named.contains(name)).collect();
    if inputs.iter().any(|(.., value)| value.is_none()) {
        return None;
    }
    for (name, ty, value) in inputs {
        match value.clone()? {
            nil if nil.is_nil() && engine.language() != Language::Ptolemy => return Some(nil),
            nil if nil.is_nil() && !ty.is_empty() => {
                drop(engine.eval(&format!("{name} = cast({ty}, nil)")).unwrap())
            }
            value => engine.set(name, value).unwrap(),
        }
    }
    engine.eval(source).ok()
}

#[test]
fn each_row_is_as_it_would_be_alone() {
    const ROWS: usize = 40;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(8);
    for (round, &language) in Language::ALL.iter().cycle().take(400).enumerate() {
        let has_nulls = random.random_bool(0.6);
        let mut draw = |choices: &[f64]| {
            (0..ROWS)
                .map(|_| {
                    choices.choose(&mut random).copied().filter(|_| !has_nulls || random.random_bool(0.8))
                })
                .collect::<Vec<_>>()
        };
        let (a, b, n) = (
            draw(&[0.0, -1.5, 2.0, 0.1, 1e300]),
            draw(&[0.0, 3.0, -0.25, f64::NAN]),
            draw(&[0.0, 1.0, -7.0, 2e9]),
        );
        let n = n.into_iter().map(|n| n.map(|n| n as i32)).collect::<Int32Array>();
        let input = batch([("a", doubles(a)), ("b", doubles(b)), ("n", Arc::new(n))]);
        let first = expression(&mut random, language, &["a", "b", "n"], 3);
        let second = expression(&mut random, language, &["a", "n", "first", "iteration"], 2);

        let mut engine = Engine::with_language(language);
        engine.set_backend([Backend::Native, Backend::Portable][round / 4 % 2]);
        let formulas =
            Formulas::new(&engine).with("first", &first).with("second", &second).on_error(OnError::Nil);
        let output = formulas.apply(&input).unwrap();
        for row in 0..ROWS {
            let mut inputs = vec![("iteration", "", Some(Value::from(row as i32 + 1)))];
            inputs.extend(
                [("a", "double"), ("b", "double"), ("n", "int")]
                    .map(|(name, ty)| (name, ty, Some(cell(&input[name], row)))),
            );
            for (name, source) in [("first", &first), ("second", &second)] {
                let wanted = alone(&mut engine, source, &inputs);
                let found = comparable(&cell(&output[name], row));
                let shown = wanted.clone().unwrap_or_default();
                assert_eq!(found, comparable(&shown), "{language}: {source} on {inputs:?}, after {first}");
                inputs.push((name, "", wanted));
            }
        }
    }
}

fn evaluated(formulas: &Formulas, input: &RecordBatch) -> u64 {
    formulas
        .apply_all(RecordBatchIterator::new([Ok(input.clone())], input.schema()), drop)
        .unwrap()
        .evaluated()
}

#[test]
fn nulls_stay_in_the_kernel() {
    let input = batch([("a", doubles([Some(1.0), None])), ("b c", doubles([None, Some(2.0)]))]);
    for (language, source) in [
        (Language::Ptolemy, "a.isNil() ? 0 : sin(a) * col(\"b c\")"),
        (Language::MWorks, "a * col('b c')"),
        (Language::Spice, "a / col(\"b c\")"),
        (Language::Ftm, "($a * (col 'b c'))"),
    ] {
        let formulas = Formulas::new(&Engine::with_language(language)).with("x", source);
        assert_eq!(evaluated(&formulas, &input), 0, "{source}");
    }
}

#[test]
fn threads_change_neither_the_order_nor_the_draws() {
    let input = batch([("a", doubles((0..140_000).map(|n| Some(n.into()))))]);
    let [one, three] = [1, 3].map(|threads| {
        let mut engine = Engine::new();
        engine.set_seed(1);
        let formulas = Formulas::new(&engine)
            .with("r", "random()")
            .with("same", "iteration == a + 1")
            .filter("same && r < 0.5");
        formulas.with_threads(threads).apply(&input).unwrap()
    });
    assert!(one == three && (69_000..71_000).contains(&one.num_rows()));
}

#[test]
fn a_thousand_columns_are_one_kernel() {
    let input =
        RecordBatch::try_from_iter((0..1000).map(|n| (format!("c{n}"), doubles([Some(n.into())])))).unwrap();
    let sum = (0..1000).map(|n| format!("c{n}")).collect::<Vec<_>>().join(" + ");
    let formulas = Formulas::new(&Engine::new()).with("total", &sum).select(&["total"]);
    assert_eq!(
        (formulas.apply(&input).unwrap(), evaluated(&formulas, &input)).0.column(0),
        &doubles([Some(499_500.0)])
    );
    assert_eq!(evaluated(&formulas, &input), 0);
}

#[test]
fn a_long_with_a_double_names_the_way_out() {
    let input = batch([("n", Arc::new(Int64Array::from(vec![3])) as ArrayRef)]);
    let formulas = Formulas::new(&Engine::new()).with("half", "n * 0.5");
    assert!(formulas.apply(&input).unwrap_err().help().iter().any(|help| help.contains("--type n=double")));
    assert_eq!(
        formulas.with_type("n", ColumnType::Double).apply(&input).unwrap().column(1),
        &doubles([Some(1.5)])
    );
}

#[test]
fn the_schema_is_known_ahead() {
    let input = batch([("name", Arc::new(StringArray::from(vec!["Ada"])) as ArrayRef)]);
    let formulas = Formulas::new(&Engine::new())
        .with("n", "name.length()")
        .with("r", "{size = n, parts = {name, name}}");
    assert_eq!(formulas.schema(&input.schema()).unwrap(), formulas.apply(&input).unwrap().schema());
}
