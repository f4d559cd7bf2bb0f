//! Linear algebra on matrices stored row by row.

use faer::linalg::solvers::DenseSolveCore;
use faer::{Accum, MatMut, MatRef, Par, Side};

use crate::number::{Field, Number, dot, moderating_factor, norm, sum};

/// A borrowed matrix.
#[derive(Clone, Copy, Debug)]
pub struct View<'a, T> {
    /// The cells, row by row.
    pub cells: &'a [T],
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
}

impl<'a, T> View<'a, T> {
    fn faer(self) -> MatRef<'a, T> {
        MatRef::from_row_major_slice(self.cells, self.rows, self.columns)
    }

    fn row(self, row: usize) -> &'a [T] {
        &self.cells[row * self.columns..][..self.columns]
    }
}

fn cells_of<T: Copy>(matrix: MatRef<T>) -> Vec<T> {
    (0..matrix.nrows()).flat_map(|row| (0..matrix.ncols()).map(move |column| matrix[(row, column)])).collect()
}

/// The product, with each sum taken in order. `left` must have as many columns as `right` has rows.
pub fn exact_product<T: Number>(left: View<T>, right: View<T>) -> Vec<T> {
    let mut product = vec![T::ZERO; left.rows * right.columns];
    for (row, out) in product.chunks_mut(right.columns.max(1)).enumerate() {
        for (inner, factor) in left.row(row).iter().enumerate() {
            out.iter_mut().zip(right.row(inner)).for_each(|(out, &cell)| *out = out.plus(factor.times(cell)));
        }
    }
    product
}

/// The product, by the fastest method. `left` must have as many columns as `right` has rows.
pub fn product<T: Field>(left: View<T>, right: View<T>) -> Vec<T> {
    const FEWEST_FOR_BLOCKING: usize = 12 * 12 * 12;
    if left.cells.len() * right.columns < FEWEST_FOR_BLOCKING {
        return exact_product(left, right);
    }
    let mut product = vec![T::ZERO; left.rows * right.columns];
    // faer is fastest on columns, and rows are the columns of the transpose.
    let out = MatMut::from_column_major_slice_mut(&mut product, right.columns, left.rows);
    faer::linalg::matmul::matmul(
        out,
        Accum::Replace,
        right.faer().transpose(),
        left.faer().transpose(),
        T::from(1.0),
        Par::Seq,
    );
    product
}

/// The determinant of a square matrix.
pub fn determinant<T: Field>(matrix: View<T>) -> T {
    let factors = matrix.faer().partial_piv_lu();
    let pivots = (0..matrix.rows).map(|k| factors.U()[(k, k)]);
    // Elimination goes on past a zero pivot, and fills the later ones with NaN.
    if pivots.clone().any(|pivot| pivot == T::ZERO) {
        return T::ZERO;
    }
    pivots.fold(T::from(if is_odd(factors.P().arrays().0) { -1.0 } else { 1.0 }), T::times)
}

fn is_odd(permutation: &[usize]) -> bool {
    let inversions = |(position, &value): (usize, &usize)| {
        permutation[..position].iter().filter(|&&earlier| earlier > value).count()
    };
    permutation.iter().enumerate().map(inversions).sum::<usize>() % 2 == 1
}

/// The inverse of a square matrix; `None` if it is singular to the precision of its entries.
pub fn inverse<T: Field>(matrix: View<T>) -> Option<Vec<T>> {
    let factors = matrix.faer().partial_piv_lu();
    let largest =
        |cells: &mut dyn Iterator<Item = &T>| cells.map(|cell| cell.magnitude()).fold(0.0, f64::max);
    let is_lost_in_rounding = |(k, &source_row): (usize, &usize)| {
        let in_row = largest(&mut matrix.row(source_row).iter());
        let in_column = largest(&mut matrix.cells[k..].iter().step_by(matrix.columns));
        factors.U()[(k, k)].magnitude() <= f64::EPSILON * in_row.min(in_column)
    };
    let is_singular = factors.P().arrays().0.iter().enumerate().any(is_lost_in_rounding);
    (!is_singular).then(|| cells_of(factors.inverse().as_ref()))
}

/// The lower triangular `L` whose product with its transpose is the matrix; `None` unless that is positive definite.
pub fn cholesky(matrix: View<f64>) -> Option<Vec<f64>> {
    Some(cells_of(matrix.faer().llt(Side::Lower).ok()?.L()))
}

/// `Q` with orthonormal columns and square, upper triangular `R`, whose diagonal is not negative.
/// The matrix must have at least as many rows as columns.
pub fn qr(matrix: View<f64>) -> (Vec<f64>, Vec<f64>) {
    let factors = matrix.faer().qr();
    let (mut q, mut r) = (cells_of(factors.compute_thin_Q().as_ref()), cells_of(factors.thin_R()));
    let n = matrix.columns;
    for k in (0..n).filter(|&k| factors.thin_R()[(k, k)] < 0.0) {
        q[k..].iter_mut().step_by(n).chain(&mut r[k * n..][..n]).for_each(|cell| *cell = 0.0 - *cell);
    }
    (q, r)
}

/// Gram-Schmidt: takes from each row its parts along the earlier ones. A row that depends on them becomes zero.
pub fn orthogonalize_rows<T: Field>(matrix: View<T>) -> Vec<T> {
    let mut cells: Vec<T> = Vec::with_capacity(matrix.cells.len());
    // The rows so far that are not zero, at a moderate size, each with its squared length.
    let mut directions: Vec<(Vec<T>, T)> = Vec::new();
    for original in (0..matrix.rows).map(|row| matrix.row(row)) {
        let factor = moderating_factor(original);
        let moderated = |xs: &[T]| xs.iter().map(|x| x.scaled(factor)).collect::<Vec<T>>();
        let mut row = original.to_vec();
        for (direction, square) in &directions {
            let share = dot(&moderated(&row), direction).over(*square);
            let part = direction.iter().map(|&along| share.times(along).scaled(factor.recip()));
            row.iter_mut().zip(part).for_each(|(cell, part)| *cell -= part);
        }
        let direction = moderated(&row);
        if norm(&direction) <= 4.0 * f64::EPSILON * norm(&moderated(original)) {
            row.fill(T::ZERO);
        } else {
            let square = dot(&direction, &direction);
            directions.push((direction, square));
        }
        cells.extend(row);
    }
    cells
}

/// Scales to length 1, unless the length is 0.
pub fn normalize<T: Field>(xs: &mut [T]) {
    let length = norm(xs);
    if length != 0.0 {
        xs.iter_mut().for_each(|x| *x = x.over(T::from(length)));
    }
}

/// The value of a polynomial whose coefficients start with the constant term.
pub fn polynomial_at<T: Number>(coefficients: &[T], x: T) -> T {
    coefficients.iter().rev().fold(T::ZERO, |value, &coefficient| value.times(x).plus(coefficient))
}

/// The coefficients of the monic polynomial with these roots, highest power first.
pub fn polynomial_with_roots<T: Field>(roots: &[T]) -> Vec<T> {
    let mut coefficients = vec![T::from(1.0)];
    for &root in roots {
        coefficients.push(T::ZERO);
        for k in (1..coefficients.len()).rev() {
            coefficients[k] = coefficients[k] - root.times(coefficients[k - 1]);
        }
    }
    coefficients
}

/// The sum of `xs[k] * ys[k + lag]` over the `k` for which both exist.
pub fn correlation_at<T: Number>(xs: &[T], ys: &[T], lag: i64) -> T {
    let (skipped_xs, skipped_ys) = ((-lag).max(0) as usize, lag.max(0) as usize);
    sum(xs.iter().skip(skipped_xs).zip(ys.iter().skip(skipped_ys)).map(|(x, &y)| x.times(y)))
}
