//! A vector beside its scale, one innermost sweep at a time.

use std::sync::Arc;

use deferent_core::{Context, Error, Result, counted};
use deferent_numeric::number::sum;

use crate::scale;
use crate::vector::{Scale, Vector};

/// Whether the scale has a point for each element, or for each element of one sweep.
pub(super) fn fits(scale: &Scale, vector: &Vector) -> bool {
    [vector.len(), vector.sweep_len()].contains(&scale.numbers.len())
}

/// The scale that the function of this name works over, which must fit.
pub(super) fn required_scale(cx: &mut Context, name: &str, vector: &Vector) -> Result<Arc<Scale>> {
    match scale::any(cx, vector)? {
        Some(scale) if fits(&scale, vector) => Ok(scale),
        Some(scale) => Err(Error::bad_value(format!(
            "`{name}` needs a point of the scale for each element, but the vector has {} and `{}` has {}",
            counted(vector.len(), "element"),
            scale.name,
            counted(scale.numbers.len(), "point"),
        ))),
        None => Err(Error::bad_value(format!("`{name}` needs a vector that has a scale"))
            .with_help("load a rawfile, or give the vector a scale with `setscale`")),
    }
}

/// The points and the values of each sweep of `len` elements. The points are those of a scale that fits.
pub(super) fn each<'a>(
    points: &'a [f64],
    values: &'a [f64],
    len: usize,
) -> impl Iterator<Item = (&'a [f64], &'a [f64])> {
    points.chunks(len).cycle().zip(values.chunks(len))
}

/// The area of each trapezoid under the line through these points.
pub(super) fn trapezoids(xs: &[f64], ys: &[f64]) -> impl Iterator<Item = f64> {
    xs.windows(2).zip(ys.windows(2)).map(|(x, y)| (x[1] - x[0]) * (y[0] + y[1]) / 2.0)
}

/// The trapezoid integral divided by the span. Where there is no span, the plain mean.
pub(super) fn average(xs: &[f64], ys: &[f64]) -> f64 {
    let span = xs[xs.len() - 1] - xs[0];
    if span == 0.0 { deferent_numeric::statistics::mean(ys) } else { sum(trapezoids(xs, ys)) / span }
}
