//! Fourier and cosine transforms, and convolution.

use std::cell::RefCell;
use std::collections::HashSet;

use realfft::RealFftPlanner;
use rustdct::DctPlanner;
use rustfft::{FftDirection, FftPlanner};

use crate::complex::Complex;
use crate::number::Number;

/// A thread keeps the tables for this many points in all, or for one transform if that is longer.
const MOST_POINTS_KEPT: usize = 1 << 21;

thread_local! {
    static PLANNERS: RefCell<Planners> = RefCell::new(Planners::new());
}

/// A planner keeps all its tables, which cost more to make than one transform does to run.
struct Planners {
    complex: FftPlanner<f64>,
    real: RealFftPlanner<f64>,
    cosine: DctPlanner<f64>,
    sizes: HashSet<usize>,
    /// The sum of `sizes`.
    points: usize,
}

impl Planners {
    fn new() -> Self {
        Self {
            complex: FftPlanner::new(),
            real: RealFftPlanner::new(),
            cosine: DctPlanner::new(),
            sizes: HashSet::new(),
            points: 0,
        }
    }

    /// Lends this thread's planners for a transform of `size` points. They start afresh if they hold too much.
    fn lend<R>(size: usize, plan: impl FnOnce(&mut Self) -> R) -> R {
        PLANNERS.with_borrow_mut(|planners| {
            if !planners.sizes.contains(&size) {
                if planners.points + size > MOST_POINTS_KEPT {
                    *planners = Self::new();
                }
                planners.sizes.insert(size);
                planners.points += size;
            }
            plan(planners)
        })
    }
}

/// `xs`, cut or padded with zeros to `size`.
pub fn padded<T: Number>(xs: &[T], size: usize) -> Vec<T> {
    let mut padded = Vec::with_capacity(size);
    padded.extend_from_slice(&xs[..xs.len().min(size)]);
    padded.resize(size, T::ZERO);
    padded
}

fn fourier(xs: &mut [Complex], direction: FftDirection) {
    Planners::lend(xs.len(), |planners| planners.complex.plan_fft(xs.len(), direction)).process(xs);
}

/// The discrete Fourier transform, with a negative exponent and no scaling.
pub fn fft(xs: &mut [Complex]) {
    fourier(xs, FftDirection::Forward);
}

/// The inverse of [`fft`].
pub fn inverse_fft(xs: &mut [Complex]) {
    fourier(xs, FftDirection::Inverse);
    let size = xs.len() as f64;
    xs.iter_mut().for_each(|x| *x /= size);
}

/// The first `size / 2 + 1` terms of the [`fft`] of real numbers, cut or padded to `size`, which is not 0.
pub fn real_fft(xs: &[f64], size: usize) -> Vec<Complex> {
    let plan = Planners::lend(size, |planners| planners.real.plan_fft_forward(size));
    let mut spectrum = plan.make_output_vec();
    plan.process(&mut padded(xs, size), &mut spectrum).expect("the buffers have the plan's sizes");
    spectrum
}

/// The inverse of [`real_fft`], for an even `size`.
pub fn inverse_real_fft(spectrum: &[Complex], size: usize) -> Vec<f64> {
    let plan = Planners::lend(size, |planners| planners.real.plan_fft_inverse(size));
    let (mut spectrum, mut xs) = (padded(spectrum, size / 2 + 1), plan.make_output_vec());
    (spectrum[0].im, spectrum[size / 2].im) = (0.0, 0.0);
    plan.process(&mut spectrum, &mut xs)
        .expect("the buffers have the plan's sizes, and the end terms are real");
    xs.iter_mut().for_each(|x| *x /= size as f64);
    xs
}

/// How the terms of a cosine transform are scaled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CosineScaling {
    /// The first term is divided by √2.
    FirstTerm,
    /// Not at all.
    None,
    /// So that the transform keeps lengths.
    Orthonormal,
}

impl CosineScaling {
    fn factor(self, term: usize, size: usize) -> f64 {
        let first = if term == 0 { std::f64::consts::FRAC_1_SQRT_2 } else { 1.0 };
        match self {
            Self::FirstTerm => first,
            Self::None => 1.0,
            Self::Orthonormal => first * (2.0 / size as f64).sqrt(),
        }
    }
}

/// The discrete cosine transform of type II, of at least one number.
pub fn dct(xs: &mut [f64], scaling: CosineScaling) {
    let size = xs.len();
    if size > 1 {
        Planners::lend(size, |planners| planners.cosine.plan_dct2(size)).process_dct2(xs);
    }
    xs.iter_mut().enumerate().for_each(|(term, x)| *x *= scaling.factor(term, size));
}

/// The inverse of [`dct`].
pub fn inverse_dct(xs: &mut [f64], scaling: CosineScaling) {
    let size = xs.len();
    xs.iter_mut().enumerate().for_each(|(term, x)| *x *= 2.0 / size as f64 / scaling.factor(term, size));
    match xs {
        [only] => *only /= 2.0,
        _ => Planners::lend(size, |planners| planners.cosine.plan_dct3(size)).process_dct3(xs),
    }
}

/// A type whose sequences can be convolved by Fourier transform.
pub trait Convolve: Number {
    /// The circular convolution of the two sequences, each padded to `size`.
    fn circular(xs: &[Self], ys: &[Self], size: usize) -> Vec<Self>;

    /// Whether the number is neither infinite nor NaN.
    fn is_finite(self) -> bool;
}

impl Convolve for f64 {
    fn circular(xs: &[Self], ys: &[Self], size: usize) -> Vec<Self> {
        let spectrum: Vec<Complex> =
            real_fft(xs, size).into_iter().zip(real_fft(ys, size)).map(|(x, y)| x * y).collect();
        inverse_real_fft(&spectrum, size)
    }

    fn is_finite(self) -> bool {
        self.is_finite()
    }
}

impl Convolve for Complex {
    fn circular(xs: &[Self], ys: &[Self], size: usize) -> Vec<Self> {
        let (mut xs, mut ys) = (padded(xs, size), padded(ys, size));
        fft(&mut xs);
        fft(&mut ys);
        xs.iter_mut().zip(ys).for_each(|(x, y)| *x *= y);
        inverse_fft(&mut xs);
        xs
    }

    fn is_finite(self) -> bool {
        self.is_finite()
    }
}

/// Whether [`convolve`] uses transforms. It cannot where one NaN would spread to every term.
pub fn convolves_by_transform<T: Convolve>(xs: &[T], ys: &[T]) -> bool {
    const LONGEST_DIRECT: usize = 64;
    xs.len().min(ys.len()) > LONGEST_DIRECT && xs.iter().chain(ys).all(|x| x.is_finite())
}

/// The convolution, one term shorter than the two together; nothing if either is empty.
pub fn convolve<T: Convolve>(xs: &[T], ys: &[T]) -> Vec<T> {
    let len = if xs.is_empty() || ys.is_empty() { 0 } else { xs.len() + ys.len() - 1 };
    if convolves_by_transform(xs, ys) {
        let mut terms = T::circular(xs, ys, len.next_power_of_two());
        terms.truncate(len);
        return terms;
    }
    let mut terms = vec![T::ZERO; len];
    for (shift, x) in xs.iter().enumerate() {
        terms.iter_mut().skip(shift).zip(ys).for_each(|(term, &y)| *term = term.plus(x.times(y)));
    }
    terms
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn plans_are_kept_until_there_are_too_many() {
        let plan = |size| Planners::lend(size, |planners| planners.complex.plan_fft_forward(size));
        let first = Arc::downgrade(&plan(1000));
        plan(2000);
        assert!(first.upgrade().is_some_and(|kept| Arc::ptr_eq(&kept, &plan(1000))));
        plan(MOST_POINTS_KEPT);
        assert!(first.upgrade().is_none());
    }
}
