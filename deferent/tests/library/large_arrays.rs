//! Large arrays go through the kernel, and must give what small ones do in the evaluator.

use deferent::{Backend, Engine, Value};

const LEN: usize = 20_000;
/// Short enough to stay in the evaluator.
const PIECE: usize = 200;

fn engine(backend: Backend, range: std::ops::Range<usize>) -> Engine {
    let mut engine = Engine::new();
    engine.set_backend(backend);
    engine.set("x", range.clone().map(|k| (k as f64 - 9000.0) / 7.0).collect::<Value>()).unwrap();
    engine.set("n", range.clone().map(|k| k as i32 - 50).collect::<Value>()).unwrap();
    engine.eval(&format!("m = arrayToMatrix(x, {}, 4)", range.len() / 4)).unwrap();
    engine
}

#[test]
fn fused_expressions_match_the_evaluator() {
    let long_sum = vec!["x"; 300].join(" + ");
    for source in [
        "sin(x)^2 + cos(x)^2",
        "-x / (n + 0.5) % 3",
        "max(x, n) * exp(-abs(x))",
        "n^3 / 7 + n",
        "round(x) * 2",
        "isNaN(log(x))",
        "pow(2, x / 1000)",
        "pow(x, 2)",
        "(2 * m - sqrt(m) / 3).toArray()",
        "map(function(t) t > 0 ? sqrt(t) : n(0) * 0 - 1, x)",
        "map(function(k:int) k == 0 ? 0 : 1000 / k, n)",
        "x * {2}",
        &long_sum,
    ] {
        let elements =
            |backend, range| engine(backend, range).eval(source).unwrap().to::<Vec<Value>>().unwrap();
        let exact = |values: Vec<Value>| {
            values.iter().map(|value| (value.type_name(), value.to_json())).collect::<Vec<_>>()
        };
        let whole = [Backend::Native, Backend::Portable].map(|backend| exact(elements(backend, 0..LEN)));
        assert!(whole[0] == whole[1], "{source}");
        for start in [0, 8900, LEN - PIECE] {
            assert_eq!(
                whole[0][start..start + PIECE],
                exact(elements(Backend::Portable, start..start + PIECE)),
                "{source}"
            );
        }
    }
}

#[test]
fn a_fault_in_a_fused_expression_has_its_own_place() {
    let error = engine(Backend::Native, 0..LEN).eval("x + 1 / n * 2").unwrap_err();
    assert_eq!((error.message(), error.span()), ("division by zero", Some(4..9)));
}

#[test]
fn the_product_of_large_matrices_is_not_taken_cell_by_cell() {
    assert_eq!(crate::text("((zeroMatrixDouble(20, 20) + 1) * (zeroMatrixInt(20, 20) + 2))(3, 4)"), "40.0");
    assert_eq!(crate::text("((zeroMatrixDouble(20, 20) + 1)^2)(3, 4)"), "20.0");
}

#[test]
fn a_long_convolution_matches_the_direct_one() {
    let mut engine = engine(Backend::Native, 0..PIECE);
    for x in ["x", "(x + n * i)"] {
        let direct = format!("sum(map(function(k:int) {x}(k) * n(150 - k), [0:1:150].toArray()))");
        assert_eq!(
            engine.eval(&format!("within(convolve({x}, n)(150), {direct}, 1e-5)")).unwrap().to_string(),
            "true"
        );
    }
}
