//! Arithmetic on matrices.

use std::sync::Arc;

use deferent_core::{BinaryOp, Complex, Context, Element, Elements, Error, Item, Matrix, Result, Value};
use deferent_numeric::linear::{self, View};

use super::messages::{mismatch, shape};
use crate::containers::matrix_of;
use crate::convert::convert_array;
use crate::lexical::spelling;
use crate::type_of::{element_type, type_of};
use crate::types::Type;
use crate::values::{bare, try_collect};

/// An arithmetic operator where one side at least is a matrix.
pub(super) fn arithmetic(cx: &mut Context, op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
    let has_arithmetic =
        matches!(type_of(left).join(&type_of(right)), Type::Matrix(cell) if *cell != Type::Bool);
    let divides_by_matrix = matches!(op, BinaryOp::Divide | BinaryOp::Remainder)
        && matches!(right, Value::Matrix(b) if b.shape() != (1, 1) || !matches!(left, Value::Matrix(_)));
    if !has_arithmetic || divides_by_matrix {
        return Err(mismatch(op, left, right));
    }
    let only_cell = |matrix: &Matrix| matrix.get(0, 0).filter(|_| matrix.shape() == (1, 1));
    let (matrix, scalar, is_matrix_left) = match (left, right) {
        (Value::Matrix(a), Value::Matrix(b)) => match (only_cell(a), only_cell(b)) {
            (_, Some(scalar)) => (a, scalar, true),
            (Some(scalar), _) => (b, scalar, false),
            _ if op == BinaryOp::Multiply => return Ok(product(cx, a, b)?.into()),
            _ => return Ok(zip_matrices(cx, op, a, b)?.into()),
        },
        (Value::Matrix(a), _) => (a, bare(right.clone()), true),
        (_, Value::Matrix(b)) => (b, bare(left.clone()), false),
        _ => return Err(mismatch(op, left, right)),
    };
    let cells = try_collect(cx, matrix.cells().iter(), |cx, cell| {
        if is_matrix_left { cx.binary(op, cell, scalar.clone()) } else { cx.binary(op, scalar.clone(), cell) }
    })?;
    Ok(matrix_of(cx, matrix.rows(), matrix.columns(), cells)?.into())
}

/// The operator on each pair of cells of two matrices of one shape.
pub(crate) fn zip_matrices(cx: &mut Context, op: BinaryOp, left: &Matrix, right: &Matrix) -> Result<Matrix> {
    if left.shape() != right.shape() {
        return Err(Error::bad_value(format!(
            "`{}` needs matrices of one shape, but has {} and {}",
            spelling(op),
            shape(left),
            shape(right)
        )));
    }
    let cells =
        try_collect(cx, left.cells().iter().zip(right.cells().iter()), |cx, (a, b)| cx.binary(op, a, b))?;
    matrix_of(cx, left.rows(), left.columns(), cells)
}

/// The matrix product.
pub(crate) fn product(cx: &mut Context, left: &Matrix, right: &Matrix) -> Result<Matrix> {
    if left.columns() != right.rows() {
        let error = Error::bad_value(format!(
            "cannot multiply a {} matrix by a {} matrix",
            shape(left),
            shape(right)
        ));
        return Err(error.with_help("the first needs as many columns as the second has rows; `multiplyElements(a, b)` goes cell by cell"));
    }
    let cell = element_type(left.cells()).join(&element_type(right.cells()));
    let multiplications_per_step = if cell == Type::Double { 64 } else { 4 };
    cx.reserve::<Complex>(left.rows().saturating_mul(right.columns()))?;
    cx.charge(left.cells().len().saturating_mul(right.columns()) / multiplications_per_step)?;
    let cells = match cell.item() {
        Item::Int => typed_product::<i32>(cx, left, right, linear::exact_product)?,
        Item::Long => typed_product::<i64>(cx, left, right, linear::exact_product)?,
        Item::Double => typed_product::<f64>(cx, left, right, linear::product)?,
        Item::Complex => typed_product::<Complex>(cx, left, right, linear::product)?,
        _ => boxed_product(cx, left, right)?,
    };
    matrix_of(cx, left.rows(), right.columns(), cells)
}

fn typed_product<T: Element>(
    cx: &mut Context,
    left: &Matrix,
    right: &Matrix,
    multiply: fn(View<T>, View<T>) -> Vec<T>,
) -> Result<Elements> {
    let mut widened = |matrix: &Matrix| match matrix.cells() {
        cells if cells.item() == T::ITEM => Ok(cells.clone()),
        cells => convert_array(cx, cells, &T::ITEM.into()).map(Arc::new),
    };
    let (a, b) = (widened(left)?, widened(right)?);
    let view = |cells, matrix: &Matrix| View {
        cells: T::slice(cells).unwrap_or_default(),
        rows: matrix.rows(),
        columns: matrix.columns(),
    };
    Ok(T::wrap(multiply(view(a.elements(), left), view(b.elements(), right))))
}

fn boxed_product(cx: &mut Context, left: &Matrix, right: &Matrix) -> Result<Elements> {
    let places = (0..left.rows()).flat_map(|row| (0..right.columns()).map(move |column| (row, column)));
    try_collect(cx, places, |cx, (row, column)| {
        let term = |cx: &mut Context, k| {
            cx.binary(
                BinaryOp::Multiply,
                left.get(row, k).unwrap_or_default(),
                right.get(k, column).unwrap_or_default(),
            )
        };
        (1..left.columns()).try_fold(term(cx, 0)?, |sum, k| {
            let term = term(cx, k)?;
            cx.binary(BinaryOp::Add, sum, term)
        })
    })
}
