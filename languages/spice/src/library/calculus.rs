//! Derivatives, integrals and interpolation over a vector's scale.

use deferent_core::{Complex, Context, Element, Error, Library, Result};

use super::polynomial::{fit, resample, usable_degree};
use super::quoted;
use super::sweeps::{self, required_scale};
use crate::scale;
use crate::vector::{Scale, Vector};
use crate::workspace::settings;

pub(super) fn declare(library: &mut Library) {
    library
        .declare("deriv", "The derivative over the scale, from polynomials of degree `dpolydegree`, or 2.")
        .example("deriv(ifft(fft(3*vector(4))))[1]", "3")
        .with(derivative);
    library
        .declare("integ", "The running trapezoid integral over the scale, from 0.")
        .example("integ(ifft(fft(unitvec(4))))[3]", "3")
        .with(integral);
    library
        .declare(
            "interpolate",
            "A real vector, resampled to the current plot's scale with degree `polydegree`, or 1.",
        )
        .example("interpolate(tran1.v(in))[8]", "5V")
        .with(interpolated);
}

fn derivative(cx: &mut Context, vector: Vector) -> Result<Vector> {
    let scale = required_scale(cx, "deriv", &vector)?;
    let degree = usable_degree(settings(cx).dpolydegree, vector.sweep_len());
    cx.charge(vector.len() * degree * degree)?;
    let slopes = map_sweeps(cx, &vector, &scale, |xs, ys, slopes| {
        for (index, &x) in xs.iter().enumerate() {
            let last = (index + degree / 2).clamp(degree, xs.len() - 1);
            let window = last - degree..=last;
            slopes.push(fit(&xs[window.clone()], &ys[window], x).map_err(|x| repeated("deriv", x))?.slope);
        }
        Ok(())
    })?;
    Ok(Vector { unit: vector.unit.over(scale.unit), ..slopes })
}

fn integral(cx: &mut Context, vector: Vector) -> Result<Vector> {
    let scale = required_scale(cx, "integ", &vector)?;
    let areas = map_sweeps(cx, &vector, &scale, |xs, ys, areas| {
        let mut total = 0.0;
        areas.push(total);
        areas.extend(sweeps::trapezoids(xs, ys).map(|area| {
            total += area;
            total
        }));
        Ok(())
    })?;
    Ok(Vector { unit: vector.unit.times(scale.unit), ..areas })
}

/// Applies a linear operation to each part of each sweep. It is given points and values, and appends as many.
fn map_sweeps(
    cx: &Context,
    vector: &Vector,
    scale: &Scale,
    append: impl Fn(&[f64], &[f64], &mut Vec<f64>) -> Result<()>,
) -> Result<Vector> {
    cx.reserve::<f64>(vector.len() * if vector.is_complex() { 4 } else { 1 })?;
    let points = scale.points();
    let map_part = |values: &[f64]| {
        let mut results = Vec::with_capacity(values.len());
        let mut sweeps = sweeps::each(&points, values, vector.sweep_len());
        sweeps.try_for_each(|(xs, ys)| append(xs, ys, &mut results)).map(|()| results)
    };
    let real = map_part(&vector.real_parts())?;
    if !vector.is_complex() {
        return Ok(vector.like(real));
    }
    let imaginary = map_part(&vector.complexes().iter().map(|z| z.im).collect::<Vec<_>>())?;
    Ok(vector.like(real.into_iter().zip(imaginary).map(|(re, im)| Complex::new(re, im)).collect()))
}

fn interpolated(cx: &mut Context, vector: Vector) -> Result<Vector> {
    let refusal = |need: &str| Error::bad_value(format!("`interpolate` needs {need}"));
    let ys = vector.as_reals().ok_or_else(|| refusal("a real vector"))?;
    let old = required_scale(cx, "interpolate", &vector)?;
    let new = scale::of_plot(cx)?.ok_or_else(|| refusal("a current plot that has a scale"))?;
    if old.numbers.len() != ys.len() {
        return Err(refusal("a single sweep"));
    }
    let direction = direction_of(&old)?;
    if direction != direction_of(&new)? {
        return Err(refusal("scales that run the same way"));
    }
    let degree = usable_degree(settings(cx).polydegree, ys.len());
    cx.reserve::<f64>(new.numbers.len())?;
    cx.charge(new.numbers.len() * degree * degree)?;
    let values = resample(&old.points(), ys, &new.points(), degree, direction);
    let values = values.map_err(|x| repeated("interpolate", x))?;
    Ok(Vector { scale: Some(new), ..Vector::new(values) })
}

/// 1 for a real scale that never falls, and -1 for one that never rises.
fn direction_of(scale: &Scale) -> Result<f64> {
    let fault = match f64::slice(&scale.numbers) {
        Some(xs) if xs.is_sorted() => return Ok(1.0),
        Some(xs) if xs.iter().rev().is_sorted() => return Ok(-1.0),
        Some(_) => "is not monotonic",
        None => "is complex",
    };
    Err(Error::bad_value(format!("`interpolate` cannot use the scale `{}`, which {fault}", scale.name)))
}

#[cold]
fn repeated(name: &str, point: f64) -> Error {
    Error::bad_value(format!(
        "`{name}` cannot fit a polynomial where the scale repeats the point {}",
        quoted(point)
    ))
}
