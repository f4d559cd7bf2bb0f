//! Long columns, and kernels far larger than anyone writes: built, run and dropped on a small stack.

use deferent_kernel::*;

use crate::check::*;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn of_one_double(build: impl FnOnce(&mut Builder, Reg) -> Option<Reg>) -> Kernel {
    let mut builder = Builder::default();
    let x = builder.input(varying(Type::Double));
    let output = build(&mut builder, x).unwrap();
    builder.finish(&[output])
}

fn check_on_some_rows(kernel: &Kernel, what: &str) {
    check(kernel, &[(0..20).map(|n| Scalar::Double(1.5f64.powi(n))).collect()], 20, what);
}

fn terms(builder: &mut Builder, x: Reg, count: i32) -> Option<Vec<Reg>> {
    let term = |n| {
        let n = builder.whole(n, Type::Double);
        builder.binary(BinaryOp::Add, x, n)
    };
    (1..=count).map(term).collect()
}

fn alternating_sum(builder: &mut Builder, first: Reg, terms: Vec<Reg>) -> Option<Reg> {
    terms.into_iter().try_fold(first, |rest, term| builder.binary(BinaryOp::Sub, term, rest))
}

/// Computes that many values before it uses any.
fn with_live_values(count: i32) -> Kernel {
    of_one_double(|builder, x| {
        let terms = terms(builder, x, count)?;
        alternating_sum(builder, x, terms)
    })
}

#[test]
fn a_long_chain() {
    on_small_stack(|| {
        let link = |n: usize| [BinaryOp::Add, BinaryOp::Div, BinaryOp::Sub, BinaryOp::Mul][n % 4];
        let kernel =
            of_one_double(|builder, x| (0..100_000).try_fold(x, |y, n| builder.binary(link(n), y, x)));
        check_on_some_rows(&kernel, "chain");
    });
}

#[test]
fn deeply_nested_conditionals() {
    on_small_stack(|| {
        let kernel = of_one_double(|builder, x| {
            (0..20_000).rev().try_fold(x, |otherwise, n| {
                let bound = builder.whole(n, Type::Double);
                let test = builder.binary(BinaryOp::Lt, x, bound)?;
                let arm = builder.binary(BinaryOp::Rem, bound, x)?;
                builder.select(test, arm, otherwise)
            })
        });
        check_on_some_rows(&kernel, "conditionals");
    });
}

#[test]
fn thousands_of_live_values() {
    on_small_stack(|| check_on_some_rows(&with_live_values(3000), "live values"));
}

/// A fused loop has at most 64 operations, and values that cross loops wait in blocks. So the terms are
/// used in pairs, which lets 40 be made and used within one loop.
#[test]
fn more_live_values_than_registers_within_one_loop() {
    for count in [18, 34, 40] {
        let kernel = of_one_double(|builder, x| {
            let terms = terms(builder, x, count)?;
            let (early, late) = terms.split_at(terms.len() / 2);
            let product = |(&a, &b)| builder.binary(BinaryOp::Mul, a, b);
            let products: Vec<Reg> = early.iter().zip(late).map(product).collect::<Option<_>>()?;
            alternating_sum(builder, x, products)
        });
        check_on_some_rows(&kernel, &format!("{count} live values"));
    }
}

#[test]
fn a_row_whose_frame_would_be_too_large_runs_as_closures() {
    let kernel = with_live_values(5000);
    let code = RowCode::new(&kernel, Backend::fastest());
    assert_eq!(code.backend(), Backend::Portable);
    let row = [Scalar::Double(0.1)];
    assert_eq!(code.call(&row), Some(kernel.interpret(&row).unwrap()[0]));
}

#[test]
fn long_columns() {
    let kernel = of_one_double(|builder, x| {
        let sine = builder.unary(UnaryOp::Math(Function::Sin), x)?;
        builder.binary(BinaryOp::Mul, sine, x)
    });
    let rows = 140_001;
    check(&kernel, &[(0..rows).map(|row| Scalar::Double(row as f64)).collect()], rows, "long columns");
}

#[test]
fn a_thousand_inputs() {
    let mut builder = Builder::default();
    let inputs: Vec<Reg> = (0..1000).map(|_| builder.input(varying(Type::Long))).collect();
    let sum = inputs.into_iter().reduce(|a, b| builder.binary(BinaryOp::Sub, b, a).unwrap()).unwrap();
    let columns: Vec<_> =
        (0..1000).map(|n| (0..150).map(|row| Scalar::Long(n * n * row)).collect()).collect();
    check(&builder.finish(&[sum]), &columns, 150, "inputs");
}
