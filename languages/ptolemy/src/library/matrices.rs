//! Making matrices, and rearranging them.

use std::sync::Arc;

use deferent_core::{Array, Complex, Context, Element, Error, Grid, Library, Matrix, Result, Value};

use super::complex::conjugate;
use super::{NUMBERS, arrays};
use crate::checks::{at_least, empty_array_error, room_for_matrix};
use crate::containers::{array_of, matrix_of, to_array};
use crate::convert::convert_array;
use crate::ops::{self, shape};
use crate::overloads::SCALAR;
use crate::type_of::element_type;
use crate::types::Type;
use crate::values::try_collect;

pub(super) fn declare(library: &mut Library) {
    declare_makers(library);
    declare_conversions(library);
    library
        .declare("transpose", "The matrix with rows and columns exchanged.")
        .example("transpose([1, 2; 3, 4])", "[1, 3; 2, 4]")
        .with(|matrix: Arc<Matrix>| transpose(&matrix));
    library
        .declare("conjugateTranspose", "The transpose, with each cell conjugated.")
        .example("conjugateTranspose([i, 2])", "[0.0 - 1.0i; 2.0 + 0.0i]")
        .with(|zs: Grid<Complex>| {
            Grid::from_fn(zs.columns, zs.rows, |row, column| conjugate(zs.cells[column * zs.columns + row]))
        });
    library
        .declare(
            "crop",
            "A part of a matrix: its first row and column, then its numbers of rows and columns.",
        )
        .example("crop([1, 2; 3, 4], 0, 1, 2, 1)", "[2; 4]")
        .with(crop);
    library
        .declare("trace", "The sum of the diagonal of a square matrix.")
        .example("trace([1, 2; 3, 4])", "5")
        .with(|cx: &mut Context, matrix: Arc<Matrix>| {
            super::linear::check_square(matrix.shape())?;
            arrays::sum(cx, &matrix.cells().pick((0..matrix.rows()).map(|k| k * matrix.rows() + k)))
        });
}

pub(crate) fn transpose(matrix: &Matrix) -> Matrix {
    matrix.rearranged(matrix.columns(), matrix.rows(), |row, column| (column, row))
}

pub(crate) fn crop(matrix: Arc<Matrix>, top: i32, left: i32, rows: i32, columns: i32) -> Result<Matrix> {
    let (top, left) = (at_least(0, top, "first row")?, at_least(0, left, "first column")?);
    let (rows, columns) = (at_least(1, rows, "number of rows")?, at_least(1, columns, "number of columns")?);
    if top + rows > matrix.rows() || left + columns > matrix.columns() {
        return Err(Error::bad_value(format!(
            "a {rows}x{columns} part at ({top}, {left}) does not fit in a {} matrix",
            shape(&matrix)
        )));
    }
    Ok(matrix.rearranged(rows, columns, |row, column| (top + row, left + column)))
}

fn zeros<T: Element + Default>(cx: &mut Context, rows: i32, columns: i32) -> Result<Grid<T>> {
    room_for_matrix::<T>(cx, rows, columns)
        .map(|(rows, columns)| Grid::new(rows, columns, vec![T::default(); rows * columns]))
}

fn identity<T: Element + num_traits::Num>(cx: &mut Context, size: i32) -> Result<Grid<T>> {
    let (size, _) = room_for_matrix::<T>(cx, size, size)?;
    Ok(Grid::from_fn(size, size, |row, column| if row == column { T::one() } else { T::zero() }))
}

fn declare_makers(library: &mut Library) {
    library
        .declare("zeroMatrixInt", "A matrix of int zeros, given its rows and columns.")
        .example("zeroMatrixInt(1, 2)", "[0, 0]")
        .with(zeros::<i32>);
    library
        .declare("zeroMatrixLong", "A matrix of long zeros, given its rows and columns.")
        .example("zeroMatrixLong(1, 2)", "[0L, 0L]")
        .with(zeros::<i64>);
    library
        .declare("zeroMatrixDouble", "A matrix of double zeros, given its rows and columns.")
        .alias("zeroMatrix")
        .example("zeroMatrixDouble(2, 1)", "[0.0; 0.0]")
        .with(zeros::<f64>);
    library
        .declare("zeroMatrixComplex", "A matrix of complex zeros, given its rows and columns.")
        .alias("zero")
        .example("zeroMatrixComplex(1, 1)", "[0.0 + 0.0i]")
        .with(zeros::<Complex>);
    library
        .declare("identityMatrixInt", "The identity matrix of ints.")
        .example("identityMatrixInt(2)", "[1, 0; 0, 1]")
        .with(identity::<i32>);
    library
        .declare("identityMatrixLong", "The identity matrix of longs.")
        .alias("identity")
        .example("identityMatrixLong(1)", "[1L]")
        .with(identity::<i64>);
    library
        .declare("identityMatrixDouble", "The identity matrix of doubles.")
        .example("identityMatrixDouble(1)", "[1.0]")
        .with(identity::<f64>);
    library
        .declare("identityMatrixComplex", "The identity matrix of complex numbers.")
        .example("identityMatrixComplex(1)", "[1.0 + 0.0i]")
        .with(identity::<Complex>);
    library
        .declare("hilbert", "The square matrix whose cell (i, j) is 1/(i + j + 1).")
        .example("hilbert(2)", "[1.0, 0.5; 0.5, 0.3333333333333]")
        .with(|cx: &mut Context, size: i32| {
            room_for_matrix::<f64>(cx, size, size)
                .map(|(size, _)| Grid::from_fn(size, size, |row, column| ((row + column + 1) as f64).recip()))
        });
    library
        .declare("diag", "The square matrix with these elements on its diagonal, and zeros elsewhere.")
        .example("diag({1, 2})", "[1, 0; 0, 2]")
        .with(|cx: &mut Context, array: Arc<Array>| diagonal(cx, &array))
        .with(|cx: &mut Context, only: Value| {
            array_of(cx, [only].into_iter().collect()).and_then(|array| diagonal(cx, &array))
        })
        .taking(0, SCALAR);
}

fn diagonal(cx: &mut Context, array: &Array) -> Result<Matrix> {
    let array = match element_type(array) {
        narrow @ (Type::Byte | Type::Short | Type::Float) => {
            convert_array(cx, array, &narrow.join(&Type::Int))?
        }
        _ => array.clone(),
    };
    let (size, zero) = (array.len(), ops::zero(cx, &array.get(0).ok_or_else(empty_array_error)?)?);
    cx.reserve::<f64>(size.saturating_mul(size))?;
    let cell = |index: usize| {
        array.get(index / size).filter(|_| index / size == index % size).unwrap_or_else(|| zero.clone())
    };
    let cells = try_collect(cx, 0..size * size, |_, index| Ok(cell(index)))?;
    matrix_of(cx, size, size, cells)
}

fn declare_conversions(library: &mut Library) {
    library
        .declare("arrayToMatrix", "A matrix of these rows and columns, filled from an array row by row.")
        .alias("create")
        .example("arrayToMatrix({1, 2, 3, 4}, 2, 2)", "[1, 2; 3, 4]")
        .with(from_array);
    library
        .declare("toMatrixFromArray", "As `arrayToMatrix`, for numbers.")
        .example("toMatrixFromArray({1, 2}, 2, 1)", "[1; 2]")
        .with(from_array)
        .over(NUMBERS);
    library
        .declare("matrixToArray", "The cells, row by row.")
        .example("matrixToArray([1, 2; 3, 4])", "{1, 2, 3, 4}")
        .with(to_array)
        .cheap();
    library
        .declare("fromMatrixToArray", "The cells row by row; or only those in the first rows and columns.")
        .example("fromMatrixToArray([1, 2; 3, 4], 2, 1)", "{1, 3}")
        .with(|matrix: Arc<Matrix>| matrix.cells().clone())
        .over(NUMBERS)
        .with(|matrix: Arc<Matrix>, rows: i32, columns: i32| {
            crop(matrix, 0, 0, rows, columns).map(|part| part.cells().clone())
        })
        .over(NUMBERS);
}

/// Elements that are left over are dropped.
fn from_array(cx: &mut Context, array: Arc<Array>, rows: i32, columns: i32) -> Result<Matrix> {
    let (rows, columns) = room_for_matrix::<u8>(cx, rows, columns)?;
    if array.len() < rows * columns {
        return Err(Error::bad_value(format!(
            "a {rows}x{columns} matrix needs {} elements, but the array has {}",
            rows * columns,
            array.len()
        )));
    }
    matrix_of(cx, rows, columns, array.elements().pick(0..rows * columns))
}
