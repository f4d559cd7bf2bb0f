//! Random numeric expressions give the same bits in the evaluator and on every back end.

use deferent_core::kernel::{Backend, Builder, ColumnCode, Input, Kernel, RowCode, Scalar, Type};
use deferent_core::{Context, Elements, Inputs, Label, Limits, Sandbox, Value, Variables, lower};
use deferent_ptolemy::Ptolemy;
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::{RngExt, SeedableRng};

const INPUTS: [(&str, Type); 8] = [
    ("a", Type::Double),
    ("b", Type::Double),
    ("m", Type::Int),
    ("n", Type::Int),
    ("p", Type::Long),
    ("q", Type::Long),
    ("u", Type::Bool),
    ("v", Type::Bool),
];

/// For each type, its leaves and then its compounds. `D`, `I`, `L` and `B` stand for operands of each type.
fn grammar(symbol: char) -> Option<(&'static [&'static str], &'static [&'static str])> {
    Some(match symbol {
        'D' => (
            &["a", "b", "a", "0.0", "1.0", "0.25", "3.7", "pi"],
            &[
                "D + D",
                "D - D",
                "D * D",
                "D / D",
                "D % D",
                "D + I",
                "I / D",
                "-D",
                "D^2",
                "D^5",
                "D^-2",
                "D^0",
                "B ? D : D",
                "B ? I : D",
                "sin(D)",
                "cos(D)",
                "tan(D)",
                "exp(D)",
                "log(D)",
                "log10(D)",
                "log2(I)",
                "sqrt(D)",
                "abs(D)",
                "pow(D, D)",
                "pow(D, I)",
                "atan2(D, D)",
                "hypot(D, D)",
                "asin(D)",
                "tanh(D)",
                "floor(D)",
                "ceil(D)",
                "rint(D)",
                "max(D, D)",
                "min(D, I)",
                "toDegrees(D)",
                "toDecibels(D)",
                "(function(x:double, y:double) x > y ? x : y * 0.5)(D, D)",
                "B ? 1 : (function(x:double) x)(2) / 4 + D",
            ],
        ),
        'I' => (
            &["m", "n", "0", "1", "7", "MinInt"],
            &[
                "I + I",
                "I - I",
                "I * I",
                "I / I",
                "I % I",
                "-I",
                "~I",
                "I & I",
                "I | I",
                "I # I",
                "I << I",
                "I >> L",
                "I >>> I",
                "I^3",
                "I^-1",
                "B ? I : I",
                "abs(I)",
                "max(I, I)",
                "roundToInt(D)",
                "sgn(D)",
            ],
        ),
        'L' => (
            &["p", "q", "3L", "MinLong"],
            &[
                "L + I",
                "L * L",
                "L / L",
                "I % L",
                "-L",
                "L # I",
                "L << I",
                "L >>> L",
                "B ? L : I",
                "abs(L)",
                "min(L, I)",
                "round(D)",
            ],
        ),
        'B' => (
            &["u", "v", "true"],
            &[
                "D < D",
                "D <= I",
                "I > I",
                "L >= I",
                "D == D",
                "D != D",
                "L == L",
                "B == B",
                "B && B",
                "B || B",
                "B & B",
                "B # B",
                "B + B",
                "B * B",
                "!B",
                "B ? B : B",
                "isNaN(D)",
                "isFinite(D)",
                "isInfinite(D)",
            ],
        ),
        _ => return None,
    })
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len())]
}

fn expression(rng: &mut Rng, symbol: char, depth: u32) -> String {
    let (leaves, compounds) = grammar(symbol).unwrap();
    if depth == 0 || rng.random_ratio(1, 6) {
        return pick(rng, leaves).to_owned();
    }
    let template = pick(rng, compounds);
    let is_letter = |at: Option<usize>| {
        at.and_then(|at| template.as_bytes().get(at)).is_some_and(u8::is_ascii_alphabetic)
    };
    let expand = |(at, c): (usize, char)| match grammar(c) {
        Some(_) if !is_letter(at.checked_sub(1)) && !is_letter(Some(at + 1)) => {
            format!("({})", expression(rng, c, depth - 1))
        }
        _ => c.to_string(),
    };
    template.char_indices().map(expand).collect()
}

fn cell(rng: &mut Rng, ty: Type) -> Scalar {
    const EDGES: [f64; 12] =
        [0.0, -0.0, 1.0, -1.0, 0.5, -2.5, 1e300, 5e-324, 1e19, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
    let x = if rng.random_ratio(1, 3) { pick(rng, &EDGES) } else { rng.random_range(-40.0..40.0) };
    if ty == Type::Bool { Scalar::Bool(rng.random()) } else { Scalar::Double(x).convert(ty) }
}

/// NaN's payload is no part of the answer.
fn comparable(value: Scalar) -> Scalar {
    if matches!(value, Scalar::Double(x) if x.is_nan()) { Scalar::Double(f64::NAN) } else { value }
}

/// Each row's result, or `None` where the kernel gives it up.
fn on_columns(kernel: &Kernel, backend: Backend, rows: &[Vec<Scalar>]) -> Vec<Option<Scalar>> {
    let columns: Vec<Elements> =
        (0..INPUTS.len()).map(|input| rows.iter().map(|row| Value::from(row[input])).collect()).collect();
    let columns: Vec<_> = columns.iter().map(|column| column.as_column().unwrap()).collect();
    let mut output = Elements::zeroed(kernel.outputs()[0].ty(), rows.len());
    let given_up = ColumnCode::new(kernel, backend).run(&columns, &mut [output.as_column_mut().unwrap()]);
    output
        .iter()
        .enumerate()
        .map(|(row, value)| value.to_scalar().map(comparable).filter(|_| !given_up.contains(&row)))
        .collect()
}

#[test]
fn every_back_end_agrees_with_the_evaluator() {
    const EXPRESSIONS: usize = 1500;
    let (mut rng, variables, limits) = (Rng::seed_from_u64(1), Variables::default(), Limits::default());
    let (names, mut lowered): (Vec<Label>, _) = (INPUTS.map(|(name, _)| name.into()).into(), 0);
    for symbol in "DDILB".chars().cycle().take(EXPRESSIONS) {
        let (source, mut cx) =
            (expression(&mut rng, symbol, 4), Context::new(&Ptolemy, &variables, &Sandbox, &limits));
        let (code, mut builder) = (cx.compile(&source, Inputs::Named(&names)).unwrap(), Builder::default());
        let inputs = INPUTS.map(|(_, ty)| builder.input(Input { ty, uniform: false }));
        let Some(output) = lower(&mut cx, &mut builder, &code, &inputs) else { continue };
        let kernel = builder.finish(&[output]);
        let rows: Vec<Vec<Scalar>> =
            (0..rng.random_range(1..40)).map(|_| INPUTS.map(|(_, ty)| cell(&mut rng, ty)).into()).collect();
        let mut evaluate = |row: &Vec<Scalar>| {
            cx.run(&code, &mut row.iter().map(|&x| x.into()).collect::<Vec<Value>>()).ok()
        };
        let wanted: Vec<Option<Scalar>> = rows
            .iter()
            .map(|row| evaluate(row).map(|value| comparable(value.to_scalar().unwrap())))
            .collect();
        for backend in Backend::available() {
            let row_code = RowCode::new(&kernel, backend);
            assert_eq!(
                rows.iter().map(|row| row_code.call(row).map(comparable)).collect::<Vec<_>>(),
                wanted,
                "{source} on {backend:?}, rows {rows:?}"
            );
            assert_eq!(
                on_columns(&kernel, backend, &rows),
                wanted,
                "{source} on {backend:?}, columns of {rows:?}"
            );
        }
        lowered += 1;
    }
    // The rest divide a constant by zero, which is left to the evaluator.
    assert!(lowered > EXPRESSIONS * 9 / 10, "only {lowered} reached the kernel");
}
