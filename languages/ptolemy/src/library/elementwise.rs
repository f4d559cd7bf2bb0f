//! The operators by name, on arrays and matrices of numbers.

use std::sync::Arc;

use deferent_core::{
    Array, BinaryOp, Builtin, Context, Error, Item, Kind, Library, Matrix, Overload, Result, UnaryOp, Value,
};
use deferent_numeric::complex;

use super::{INTEGERS, NUMBERS, REALS};
use crate::checks::same_length;
use crate::ops::{self, Closeness, shape};
use crate::values::try_collect;

/// How two operands are arranged, and the types of their numbers.
type Pairing = (fn(Item) -> Kind, fn(Item) -> Kind, &'static [Item]);

const fn arrays(items: &'static [Item]) -> Pairing {
    (Kind::Array, Kind::Array, items)
}

const fn matrices(items: &'static [Item]) -> Pairing {
    (Kind::Matrix, Kind::Matrix, items)
}

const fn array_and_number(items: &'static [Item]) -> Pairing {
    (Kind::Array, Kind::One, items)
}

const fn matrix_and_number(items: &'static [Item]) -> Pairing {
    (Kind::Matrix, Kind::One, items)
}

const fn all_pairings(items: &'static [Item]) -> [Pairing; 4] {
    [arrays(items), array_and_number(items), matrices(items), matrix_and_number(items)]
}

/// The operator, its operands, and the name, help, example and result.
const BINARY: [(BinaryOp, &[Pairing], [&str; 4]); 10] = [
    (BinaryOp::Add, &all_pairings(NUMBERS), ["add", "The sums.", "add({1, 2}, 10)", "{11, 12}"]),
    (
        BinaryOp::Subtract,
        &all_pairings(NUMBERS),
        ["subtract", "The differences.", "subtract({5, 7}, {1, 2})", "{4, 5}"],
    ),
    (
        BinaryOp::Multiply,
        &[array_and_number(NUMBERS)],
        ["scale", "Each element times a number.", "scale({1, 2}, 3)", "{3, 6}"],
    ),
    (
        BinaryOp::Multiply,
        &[matrices(NUMBERS)],
        ["multiplyElements", "The products, cell by cell.", "multiplyElements([1, 2], [3, 4])", "[3, 8]"],
    ),
    (
        BinaryOp::Divide,
        &[array_and_number(NUMBERS), matrix_and_number(NUMBERS)],
        ["divide", "Each element over a number.", "divide({1.0, 2.0}, 4)", "{0.25, 0.5}"],
    ),
    (
        BinaryOp::Divide,
        &[arrays(NUMBERS), matrices(NUMBERS)],
        ["divideElements", "The quotients, element by element.", "divideElements([6, 8], [3, 2])", "[2, 4]"],
    ),
    (
        BinaryOp::Remainder,
        &all_pairings(REALS),
        ["modulo", "The remainders, as `%` gives them.", "modulo({7, -7}, 4)", "{3, -3}"],
    ),
    (
        BinaryOp::BitAnd,
        &all_pairings(INTEGERS),
        ["bitwiseAnd", "`&` of each element.", "bitwiseAnd({5, 6}, 3)", "{1, 2}"],
    ),
    (
        BinaryOp::BitOr,
        &all_pairings(INTEGERS),
        ["bitwiseOr", "`|` of each element.", "bitwiseOr({4, 6}, 1)", "{5, 7}"],
    ),
    (
        BinaryOp::BitXor,
        &all_pairings(INTEGERS),
        ["bitwiseXor", "`#` of each element.", "bitwiseXor({5, 6}, 3)", "{6, 5}"],
    ),
];

pub(super) fn declare(library: &mut Library) {
    for (op, pairings, [name, help, example, result]) in BINARY {
        add_pairings(library.declare(name, help).example(example, result), op, pairings);
    }
    declare_multiply(library);
    declare_unary(library);
}

fn add_pairings(builtin: &mut Builtin, op: BinaryOp, pairings: &[Pairing]) {
    for &(left, right, items) in pairings {
        let run = move |cx: &mut Context, operands: &mut [Value]| match &*operands {
            [Value::Array(a), Value::Array(b)] => ops::zip_arrays(cx, op, a, b).map(Value::from),
            [Value::Matrix(a), Value::Matrix(b)] => ops::zip_matrices(cx, op, a, b).map(Value::from),
            _ => each(cx, &operands[0], |cx, element| cx.binary(op, element, operands[1].clone())),
        };
        builtin.add(Overload::new(vec![left(Item::Any), right(Item::Any)], left(Item::Any), run)).over(items);
    }
}

/// An array or a matrix with `work`, which keeps the type, done on each number.
fn each(
    cx: &mut Context,
    container: &Value,
    work: impl FnMut(&mut Context, Value) -> Result<Value>,
) -> Result<Value> {
    Ok(match container {
        Value::Array(array) if !array.is_empty() => Array::new(try_collect(cx, array.iter(), work)?).into(),
        Value::Matrix(matrix) => Matrix::new(
            matrix.rows(),
            matrix.columns(),
            Arc::new(Array::new(try_collect(cx, matrix.cells().iter(), work)?)),
        )
        .into(),
        _ => container.clone(),
    })
}

fn declare_multiply(library: &mut Library) {
    let multiply = library.declare("multiply", "A product. Given a matrix and then an array, the array is a row on its left; given an array first, it is a column on its right.");
    add_pairings(
        multiply.example("multiply([1, 2; 3, 4], {1, 1})", "{4, 6}"),
        BinaryOp::Multiply,
        &[arrays(NUMBERS), array_and_number(NUMBERS), matrix_and_number(NUMBERS)],
    );
    let cells_of_product = |cx: &mut Context, a: &Matrix, b: &Matrix| {
        ops::product(cx, a, b).map(|product| product.cells().clone())
    };
    multiply
        .with(|cx: &mut Context, a: Arc<Matrix>, b: Arc<Matrix>| ops::product(cx, &a, &b))
        .over(NUMBERS)
        .with(move |cx: &mut Context, matrix: Arc<Matrix>, row: Arc<Array>| {
            cells_of_product(cx, &Matrix::new(1, row.len(), row), &matrix)
        })
        .over(NUMBERS)
        .with(move |cx: &mut Context, column: Arc<Array>, matrix: Arc<Matrix>| {
            cells_of_product(cx, &matrix, &Matrix::new(column.len(), 1, column))
        })
        .over(NUMBERS);
}

/// Adds overloads for an array and for a matrix, each followed by `more` parameters.
fn add_containers(
    builtin: &mut Builtin,
    items: &[Item],
    more: &[Kind],
    work: fn(&mut Context, Value, &[Value]) -> Result<Value>,
) {
    for container in [Kind::Array(Item::Any), Kind::Matrix(Item::Any)] {
        let run = move |cx: &mut Context, arguments: &mut [Value]| {
            each(cx, &arguments[0], |cx, element| work(cx, element, &arguments[1..]))
        };
        builtin.add(Overload::new([&[container], more].concat(), container, run)).over(items);
    }
}

fn declare_unary(library: &mut Library) {
    let builtin =
        library.declare("negative", "Each element negated.").example("negative({1, -2})", "{-1, 2}");
    add_containers(builtin, NUMBERS, &[], |cx, x, _| ops::unary(cx, UnaryOp::Negate, x));
    let builtin = library
        .declare("bitwiseComplement", "`~` of each element.")
        .example("bitwiseComplement({0, 5})", "{-1, -6}");
    add_containers(builtin, INTEGERS, &[], |cx, n, _| ops::unary(cx, UnaryOp::Complement, n));
    let builtin = library
        .declare(
            "shiftArithmetic",
            "Each element shifted left, or for a negative count right, keeping the sign.",
        )
        .example("shiftArithmetic({-8}, -1)", "{-4}");
    add_containers(builtin, INTEGERS, &[Kind::One(Item::Int)], |cx, n, count| {
        shift(cx, n, &count[0], BinaryOp::ShiftRight)
    });
    let builtin = library
        .declare(
            "shiftLogical",
            "Each element shifted left, or for a negative count right, filling with zeros.",
        )
        .example("shiftLogical({-8}, -1)", "{2147483644}");
    add_containers(builtin, INTEGERS, &[Kind::One(Item::Int)], |cx, n, count| {
        shift(cx, n, &count[0], BinaryOp::UnsignedShiftRight)
    });
}

fn shift(cx: &mut Context, n: Value, count: &Value, rightwards: BinaryOp) -> Result<Value> {
    let count = count.to_integer().unwrap_or(0);
    cx.binary(if count < 0 { rightwards } else { BinaryOp::ShiftLeft }, n, count.abs().into())
}

/// Adds to `within` the overloads whose bound is an array, a matrix, a long or a complex number.
pub(super) fn declare_bounds(within: &mut Builtin) {
    for container in [Kind::Array, Kind::Matrix] {
        let mut add = |bound: Kind, items: &[Item]| {
            let parameters = vec![container(Item::Any), container(Item::Any), bound];
            within.add(Overload::new(parameters, Kind::One(Item::Bool), within_bounds)).over(items);
        };
        add(container(Item::Any), NUMBERS);
        add(Kind::ANY, &[Item::Long, Item::Complex]);
    }
}

fn within_bounds(cx: &mut Context, arguments: &mut [Value]) -> Result<Value> {
    let [a, b, bounds] = [0, 1, 2].map(|position| &arguments[position]);
    for other in [b, bounds] {
        match (a, other) {
            (Value::Array(a), Value::Array(other)) => same_length(a.len(), other.len())?,
            (Value::Matrix(a), Value::Matrix(other)) if a.shape() != other.shape() => {
                return Err(Error::bad_value(format!(
                    "the matrices must have one shape, but are {} and {}",
                    shape(a),
                    shape(other)
                )));
            }
            _ => {}
        }
    }
    let at = |value: &Value, position| match value {
        Value::Array(array) => array.get(position),
        Value::Matrix(matrix) => matrix.cells().get(position),
        _ => Some(value.clone()),
    };
    for ((a, b), bound) in
        (0..).map_while(|position| at(a, position).zip(at(b, position)).zip(at(bounds, position)))
    {
        let bound = bound.to_real().or_else(|| bound.to_complex().map(complex::magnitude)).unwrap_or(0.0);
        if !ops::are_close(cx, &a, &b, Closeness::Within(bound))? {
            return Ok(false.into());
        }
    }
    Ok(true.into())
}
