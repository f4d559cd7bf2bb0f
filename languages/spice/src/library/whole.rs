//! Functions that summarize a whole vector, or make one.

use deferent_core::{Complex, Context, Error, Library, Result};
use deferent_numeric::number::{norm, sum};

use super::polar::magnitude;
use super::{sweeps, undefined_at};
use crate::scale;
use crate::vector::Vector;

pub(super) fn declare(library: &mut Library) {
    library
        .declare("length", "The number of elements, over all dimensions.")
        .example("length(vector(5))", "5")
        .cheap()
        .with(|vector: Vector| Vector::new(vec![vector.len() as f64]));
    library
        .declare("sum", "The sum of all the elements.")
        .example("sum(vector(5))", "10")
        .with(|vector: Vector| sum_over(&vector, 1.0));
    library
        .declare("mean", "The mean of all the elements, whatever the scale.")
        .example("mean(vector(5))", "2")
        .with(|vector: Vector| sum_over(&vector, vector.len() as f64));
    library
        .declare("rms", "The root mean square over the scale; with no scale, the root of the sum of squares.")
        .example("rms(vector(2)+3)", "5")
        .with(root_mean_square);
    library
        .declare("norm", "The vector divided by its largest modulus.")
        .example("sum(norm(vector(3)))*2", "3")
        .with(normalized);
    library
        .declare("vector", "The first n whole numbers, from 0; n is the truncated modulus, and at least 1.")
        .example("vector(5)[4]", "4")
        .cheap()
        .with(|cx: &mut Context, count: Vector| generate(cx, "vector", &count, |index| index as f64));
    library
        .declare("unitvec", "A vector of n ones; n is the truncated modulus, and at least 1.")
        .example("sum(unitvec(5))", "5")
        .cheap()
        .with(|cx: &mut Context, count: Vector| generate(cx, "unitvec", &count, |_| 1.0));
}

fn sum_over(vector: &Vector, divisor: f64) -> Vector {
    match vector.as_reals() {
        Some(xs) => Vector::new(vec![sum(xs.iter().copied()) / divisor]),
        None => Vector::new(vec![sum(vector.complexes().iter().copied()) / divisor]),
    }
}

/// Each of several sweeps has the same weight.
fn root_mean_square(cx: &mut Context, vector: Vector) -> Result<Vector> {
    let Some(scale) = scale::any(cx, &vector)?.filter(|scale| sweeps::fits(scale, &vector)) else {
        return Ok(Vector::new(vec![vector.as_reals().map_or_else(|| norm(&vector.complexes()), norm)]));
    };
    let squares: Vec<f64> = match vector.as_reals() {
        Some(xs) => xs.iter().map(|x| x * x).collect(),
        None => vector.complexes().iter().map(Complex::norm_sqr).collect(),
    };
    let (points, len) = (scale.points(), vector.sweep_len());
    let total = sum(sweeps::each(&points, &squares, len).map(|(xs, ys)| sweeps::average(xs, ys)));
    Ok(Vector::new(vec![(total / (vector.len() / len) as f64).sqrt()]))
}

fn normalized(vector: Vector) -> Result<Vector> {
    match vector.as_reals() {
        Some(xs) => {
            largest(xs.iter().map(|x| x.abs())).map(|size| vector.like(xs.iter().map(|x| x / size).collect()))
        }
        None => {
            let zs = vector.complexes();
            let size = largest(zs.iter().copied().map(magnitude))?;
            Ok(vector.like(zs.iter().map(|z| z / size).collect()))
        }
    }
}

fn largest(magnitudes: impl Iterator<Item = f64>) -> Result<f64> {
    let largest = magnitudes.reduce(f64::max).filter(|&size| size != 0.0);
    largest.ok_or_else(|| Error::bad_value("`norm` needs an element that is not 0"))
}

fn generate(cx: &Context, name: &str, count: &Vector, element: impl Fn(usize) -> f64) -> Result<Vector> {
    let size = deferent_numeric::complex::magnitude(count.first());
    if !size.is_finite() {
        return Err(undefined_at(name, count.first()));
    }
    let len = (size as usize).max(1);
    cx.reserve::<f64>(len)?;
    Ok(Vector::new((0..len).map(element).collect()))
}
