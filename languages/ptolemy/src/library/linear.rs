//! Determinants, inverses and factorisations.

use deferent_core::{Array, Complex, Context, Element, Error, Grid, Item, Kind, Library, Result, Value};
use deferent_numeric::linear::{self, View};
use deferent_numeric::number::Field;

use super::for_types;
use crate::containers::array_of;

pub(super) fn declare(library: &mut Library) {
    let builtin = library
        .declare("determinant", "The determinant of a square matrix.")
        .example("determinant([1, 2; 3, 4])", "-2.0");
    for_types!(builtin, [f64, Complex], |cx: &mut Context, matrix: Grid<T>| square(cx, &matrix)
        .map(linear::determinant));
    let builtin = library
        .declare("inverse", "The inverse of a square matrix; an error if it is singular.")
        .example("inverse([1, 2; 3, 4])", "[-2.0, 1.0; 1.5, -0.5]");
    for_types!(builtin, [f64, Complex], inverse::<T>);
    library
        .declare(
            "qr",
            "{Q, R}, whose product is the matrix. Q has orthonormal columns, and R is upper triangular.",
        )
        .example("qr([3; 4])", "{[0.6; 0.8], [5.0]}")
        .with(qr)
        .giving(Kind::Array(Item::Any));
    library
        .declare("choleskyDecomposition", "The lower triangular L for which L*transpose(L) is the matrix, which must be symmetric and positive definite.")
        .example("choleskyDecomposition([4, 2; 2, 10])", "[2.0, 0.0; 1.0, 3.0]")
        .with(cholesky);
    for (by_columns, normalizes, [name, help, example, result]) in GRAM_SCHMIDT {
        let builtin = library.declare(name, help).example(example, result);
        for_types!(builtin, [f64, Complex], move |cx: &mut Context, matrix: Grid<T>| gram_schmidt(
            cx, matrix, by_columns, normalizes
        ));
    }
}

/// Whether it goes by columns, whether it normalizes, and the name, help, example and result.
const GRAM_SCHMIDT: [(bool, bool, [&str; 4]); 4] = [
    (
        false,
        false,
        [
            "orthogonalizeRows",
            "Each row less its parts along the rows above.",
            "orthogonalizeRows([2, 0; 1, 3])",
            "[2.0, 0.0; 0.0, 3.0]",
        ],
    ),
    (
        true,
        false,
        [
            "orthogonalizeColumns",
            "Each column less its parts along the columns before.",
            "orthogonalizeColumns([2, 1; 0, 3])",
            "[2.0, 0.0; 0.0, 3.0]",
        ],
    ),
    (
        false,
        true,
        [
            "orthonormalizeRows",
            "Orthogonal rows, each of length 1.",
            "orthonormalizeRows([3, 4])",
            "[0.6, 0.8]",
        ],
    ),
    (
        true,
        true,
        [
            "orthonormalizeColumns",
            "Orthogonal columns, each of length 1.",
            "orthonormalizeColumns([3; 4])",
            "[0.6; 0.8]",
        ],
    ),
];

pub(super) fn check_square((rows, columns): (usize, usize)) -> Result<()> {
    if rows == columns {
        Ok(())
    } else {
        Err(Error::bad_value(format!("the matrix must be square, but is {rows}x{columns}")))
    }
}

/// A view of the matrix, after charging for a factorisation of it.
fn factorisable<'m, T: Element>(cx: &mut Context, matrix: &'m Grid<T>) -> Result<View<'m, T>> {
    const MULTIPLICATIONS_PER_STEP: usize = 16;
    const WORKING_COPIES: usize = 3;
    cx.reserve::<T>(matrix.cells.len() * WORKING_COPIES)?;
    cx.charge(matrix.cells.len().saturating_mul(matrix.rows.min(matrix.columns)) / MULTIPLICATIONS_PER_STEP)?;
    Ok(View { cells: &matrix.cells, rows: matrix.rows, columns: matrix.columns })
}

fn square<'m, T: Element>(cx: &mut Context, matrix: &'m Grid<T>) -> Result<View<'m, T>> {
    check_square(matrix.shape())?;
    factorisable(cx, matrix)
}

fn inverse<T: Element + Field>(cx: &mut Context, matrix: Grid<T>) -> Result<Grid<T>> {
    let size = matrix.rows;
    let cells = linear::inverse(square(cx, &matrix)?).ok_or_else(|| {
        Error::bad_value(format!("this {size}x{size} matrix is singular, and has no inverse"))
    })?;
    Ok(Grid::new(size, size, cells.into_iter().map(|cell| cell.plus(T::ZERO)).collect()))
}

fn qr(cx: &mut Context, matrix: Grid<f64>) -> Result<Array> {
    let (rows, columns) = matrix.shape();
    if rows < columns {
        return Err(Error::bad_value(format!(
            "the matrix needs at least as many rows as columns, but is {rows}x{columns}"
        )));
    }
    let (q, r) = linear::qr(factorisable(cx, &matrix)?);
    array_of(
        cx,
        [Grid::new(rows, columns, q), Grid::new(columns, columns, r)].into_iter().map(Value::from).collect(),
    )
}

pub(super) fn cholesky(cx: &mut Context, matrix: Grid<f64>) -> Result<Grid<f64>> {
    const ASYMMETRY_ALLOWED: f64 = 1e-12;
    let (view, size) = (square(cx, &matrix)?, matrix.rows);
    let mirrors = |(index, &cell): (usize, &f64)| {
        (cell - view.cells[index % size * size + index / size]).abs() <= ASYMMETRY_ALLOWED * cell.abs()
    };
    let factor = linear::cholesky(view).filter(|_| view.cells.iter().enumerate().all(mirrors));
    factor.map(|cells| Grid::new(size, size, cells)).ok_or_else(|| {
        Error::bad_value(format!("this {size}x{size} matrix is not symmetric and positive definite"))
    })
}

fn gram_schmidt<T: Element + Field>(
    cx: &mut Context,
    matrix: Grid<T>,
    by_columns: bool,
    normalizes: bool,
) -> Result<Grid<T>> {
    let turned = |grid: Grid<T>| {
        if by_columns {
            Grid::from_fn(grid.columns, grid.rows, |row, column| grid.cells[column * grid.columns + row])
        } else {
            grid
        }
    };
    let matrix = turned(matrix);
    cx.charge(matrix.cells.len().saturating_mul(matrix.rows))?;
    let mut cells = linear::orthogonalize_rows(factorisable(cx, &matrix)?);
    if normalizes {
        cells.chunks_mut(matrix.columns).for_each(linear::normalize);
    }
    Ok(turned(Grid::new(matrix.rows, matrix.columns, cells)))
}
