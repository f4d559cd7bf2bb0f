//! Each operation on each type, over every combination of edge values, and some over random ones.

use deferent_kernel::*;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::check::*;

/// Checks what `build` makes of inputs of these types, unless it does not take them.
fn check_operation(what: &str, types: &[Type], build: impl Fn(&mut Builder, &[Reg]) -> Option<Reg>) {
    let mut builder = Builder::default();
    let inputs: Vec<Reg> = types.iter().map(|&ty| builder.input(varying(ty))).collect();
    let Some(result) = build(&mut builder, &inputs) else { return };
    // An int is widened, so that a stray upper half shows.
    let output = if result.ty() == Type::Int { builder.convert(result, Type::Long) } else { result };
    let columns = combinations(types);
    check(&builder.finish(&[output]), &columns, columns[0].len(), &format!("{what} of {types:?}"));
}

fn combinations(types: &[Type]) -> Vec<Vec<Scalar>> {
    let edges: Vec<_> = types.iter().map(|&ty| edge_values(ty)).collect();
    let rows = edges.iter().map(Vec::len).product();
    let column = |n: usize| {
        let period: usize = edges[..n].iter().map(Vec::len).product();
        (0..rows).map(|row| edges[n][row / period % edges[n].len()]).collect()
    };
    (0..types.len()).map(column).collect()
}

#[test]
fn unary_operations() {
    for ty in TYPES {
        for op in unary_ops() {
            check_operation(&format!("{op:?}"), &[ty], |builder, x| builder.unary(op, x[0]));
        }
    }
}

#[test]
fn binary_operations() {
    for ty in TYPES {
        for op in binary_ops() {
            let what = format!("{op:?}");
            check_operation(&what, &[ty, ty], |builder, x| builder.binary(op, x[0], x[1]));
            check_operation(&what, &[ty], |builder, x| builder.binary(op, x[0], x[0]));
        }
    }
}

/// The closures have code of their own for each of these shapes of operand.
#[test]
fn arithmetic_on_arithmetic() {
    use BinaryOp::{Add, Div, Mul, Sub};
    let columns = [[0.3, -7.0], [1.7, 0.0], [2.9, 5.0]].map(|column| column.map(Scalar::Double).to_vec());
    let operands = |builder: &mut Builder, x: Reg, y: Reg| {
        let three = builder.whole(3, Type::Double);
        let twigs = [
            (Add, x, y),
            (Sub, x, y),
            (Mul, x, y),
            (Div, x, y),
            (Mul, x, x),
            (Mul, three, x),
            (Mul, x, three),
        ];
        [&twigs.map(|(op, a, b)| builder.binary(op, a, b).unwrap())[..], &[x, three]].concat()
    };
    for op in [Add, Sub, Mul, Div] {
        for (left, right) in (0..9).flat_map(|left| (0..9).map(move |right| (left, right))) {
            let mut builder = Builder::default();
            let [x, y, z] = [Type::Double; 3].map(|ty| builder.input(varying(ty)));
            let (a, b) = (operands(&mut builder, x, y)[left], operands(&mut builder, z, x)[right]);
            let output = builder.binary(op, a, b).unwrap();
            check(&builder.finish(&[output]), &columns, 2, &format!("{op:?} of shapes {left} and {right}"));
        }
    }
}

#[test]
fn selection() {
    for ty in TYPES {
        check_operation("Select", &[Type::Bool, ty, ty], |builder, x| builder.select(x[0], x[1], x[2]));
    }
}

const RANDOM_ROWS: usize = 20_000;

#[test]
fn ints_divide_exactly_next_to_a_multiple() {
    let mut rng = SmallRng::seed_from_u64(1);
    let mut pair = || {
        let [a, b] = [(); 2].map(|()| rng.random::<i32>() >> rng.random_range(0..32));
        let multiple = a - a.checked_rem(b).unwrap_or(0);
        (Scalar::Int(multiple.wrapping_add(rng.random_range(-1..=1))), Scalar::Int(b))
    };
    let (dividends, divisors) = (0..RANDOM_ROWS).map(|_| pair()).unzip();
    let columns = [dividends, divisors];
    for op in [BinaryOp::Div, BinaryOp::Rem] {
        let mut builder = Builder::default();
        let [a, b] = [Type::Int; 2].map(|ty| builder.input(varying(ty)));
        let output = builder.binary(op, a, b).unwrap();
        check(&builder.finish(&[output]), &columns, RANDOM_ROWS, &format!("{op:?}"));
    }
}

#[test]
fn doubles_of_every_size_become_longs() {
    let mut rng = SmallRng::seed_from_u64(1);
    let double = |_| Scalar::Double(rng.random_range(-1.0..1.0) * 2f64.powi(rng.random_range(0..66)));
    let column = (0..RANDOM_ROWS).map(double).collect();
    let mut builder = Builder::default();
    let x = builder.input(varying(Type::Double));
    let output = builder.convert(x, Type::Long);
    check(&builder.finish(&[output]), &[column], RANDOM_ROWS, "Convert(Long)");
}
