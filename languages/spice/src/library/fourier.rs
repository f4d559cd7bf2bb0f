//! The Fourier transform and its inverse, of each innermost sweep.
//!
//! WRspice's forward transform has a positive exponent, so its terms are the conjugates of the usual ones.

use std::sync::Arc;

use deferent_core::{Complex, Context, Element, Error, Library, Result};
use deferent_numeric::transform::{fft, inverse_real_fft, padded, real_fft};

use super::quoted;
use crate::scale;
use crate::unit::Unit;
use crate::vector::{Scale, Vector};

pub(super) fn declare(library: &mut Library) {
    library
        .declare(
            "fft",
            "The spectrum up to half the sampling rate, unscaled, after zero padding to a power of two.",
        )
        .example("mag(fft(unitvec(8)))[0]", "8")
        .with(spectrum);
    library
        .declare("ifft", "The real signal that has this spectrum: the inverse of `fft`.")
        .example("ifft(fft(vector(4)))[3]", "3")
        .with(signal);
}

fn spectrum(cx: &mut Context, vector: Vector) -> Result<Vector> {
    let (len, size) = (vector.sweep_len(), vector.sweep_len().next_power_of_two());
    charge(cx, &vector, size)?;
    let mut terms = match vector.as_reals() {
        Some(xs) if size > 1 => join(xs.chunks(len).map(|sweep| real_fft(sweep, size))),
        _ => join(vector.complexes().chunks(len).map(|sweep| half_fft_of_conjugates(sweep, size))),
    };
    // Subtracting from 0 makes no -0, which would turn a phase of π into -π.
    terms.iter_mut().for_each(|term| term.im = 0.0 - term.im);
    transformed(cx, &vector, terms, size, "frequency")
}

fn half_fft_of_conjugates(zs: &[Complex], size: usize) -> Vec<Complex> {
    let mut terms = padded(&conjugates(zs), size);
    fft(&mut terms);
    terms.truncate(size / 2 + 1);
    terms
}

fn signal(cx: &mut Context, vector: Vector) -> Result<Vector> {
    let (len, size) = (vector.sweep_len(), 2 * (vector.sweep_len() - 1).next_power_of_two());
    charge(cx, &vector, size)?;
    let samples =
        join(vector.complexes().chunks(len).map(|sweep| inverse_real_fft(&conjugates(sweep), size)));
    transformed(cx, &vector, samples, size, "time")
}

fn conjugates(zs: &[Complex]) -> Vec<Complex> {
    zs.iter().map(Complex::conj).collect()
}

/// Concatenates, with no copy of a lone sweep.
fn join<T>(mut sweeps: impl Iterator<Item = Vec<T>>) -> Vec<T> {
    let mut all = sweeps.next().unwrap_or_default();
    all.extend(sweeps.flatten());
    all
}

/// Accounts for a transform of `size` points for each sweep: its result, its scale and its working copy.
fn charge(cx: &mut Context, vector: &Vector, size: usize) -> Result<()> {
    let points = vector.len() / vector.sweep_len() * size;
    cx.reserve::<[Complex; 2]>(points)?;
    cx.charge(points.saturating_mul(size.ilog2() as usize))
}

/// The result of transforms of `size` points, with its new scale. That starts again with each sweep.
fn transformed<T: Element>(
    cx: &mut Context,
    source: &Vector,
    numbers: Vec<T>,
    size: usize,
    scale_name: &str,
) -> Result<Vector> {
    let len = numbers.len() / (source.len() / source.sweep_len());
    let (step, unit) = first_step(cx, source)?;
    let points = (0..len).cycle().take(numbers.len()).map(|index| index as f64 / (size as f64 * step));
    let points = Vector::new(points.collect()).numbers;
    let scale = Scale { name: scale_name.to_owned(), unit: Unit::NONE.over(unit), numbers: points };
    let mut dims = source.dims.clone();
    if let Some(last) = dims.last_mut() {
        *last = len;
    }
    Ok(Vector { dims, scale: Some(Arc::new(scale)), ..Vector::new(numbers) })
}

/// The first step of the scale, with its unit; 1 if there is none.
fn first_step(cx: &mut Context, vector: &Vector) -> Result<(f64, Unit)> {
    let Some(scale) = scale::any(cx, vector)? else { return Ok((1.0, Unit::NONE)) };
    let point = |index| scale.numbers.get(index)?.to_complex().map(|z| z.re);
    let step = point(1).zip(point(0)).map_or(1.0, |(second, first)| second - first);
    if step == 0.0 || !step.is_finite() {
        let (name, step) = (&scale.name, quoted(step));
        return Err(Error::bad_value(format!(
            "a Fourier transform cannot use the scale `{name}`, whose first step is {step}"
        )));
    }
    Ok((step, scale.unit))
}
