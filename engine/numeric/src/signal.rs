//! Windows, pulses, waveforms and phase.

use std::f64::consts::{PI, TAU};

use crate::complex::{self, Complex};
use crate::elementary::Function::{Cos, Exp, Sin};

/// The shape of a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "these are the windows' usual names")]
pub enum Window {
    Rectangular,
    Bartlett,
    Hanning,
    Hamming,
    Blackman,
    BlackmanHarris,
}

impl Window {
    /// The window at `len` points, from edge to edge. A single point is its middle.
    pub fn samples(self, len: usize) -> Vec<f64> {
        (0..len).map(|n| if len == 1 { 1.0 } else { self.at(n as f64 / (len - 1) as f64) }).collect()
    }

    fn at(self, position: f64) -> f64 {
        let weights: &[f64] = match self {
            Self::Rectangular => &[1.0],
            Self::Bartlett => return 2.0 * position.min(1.0 - position),
            Self::Hanning => &[0.5, -0.5],
            Self::Hamming => &[0.54, -0.46],
            Self::Blackman => &[0.42, -0.5, 0.08],
            Self::BlackmanHarris => &[0.35875, -0.48829, 0.14128, -0.01168],
        };
        weights.iter().enumerate().map(|(k, weight)| weight * Cos.apply(TAU * k as f64 * position)).sum()
    }
}

/// `sin(x) / x`, and 1 at 0.
pub fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { Sin.apply(x) / x }
}

/// Within this of a removable singularity, a pulse takes its limit.
const SINGULAR: f64 = 1e-9;

/// The raised-cosine pulse at time `t`, with its first zero at `period`.
pub fn raised_cosine(excess: f64, period: f64, t: f64) -> f64 {
    let u = t / period;
    let denominator = 1.0 - (2.0 * excess * u).powi(2);
    sinc(PI * u)
        * if denominator.abs() < SINGULAR { PI / 4.0 } else { Cos.apply(PI * excess * u) / denominator }
}

/// The pulse of unit energy that gives [`raised_cosine`] when convolved with itself.
pub fn root_raised_cosine(excess: f64, period: f64, t: f64) -> f64 {
    let u = t / period;
    let denominator = 1.0 - (4.0 * excess * u).powi(2);
    let height = if denominator.abs() < SINGULAR {
        let angle = PI / (4.0 * excess);
        excess / 2f64.sqrt() * ((1.0 + 2.0 / PI) * Sin.apply(angle) + (1.0 - 2.0 / PI) * Cos.apply(angle))
    } else {
        ((1.0 - excess) * sinc(PI * u * (1.0 - excess))
            + 4.0 * excess / PI * Cos.apply(PI * u * (1.0 + excess)))
            / denominator
    };
    height / period.sqrt()
}

/// The density of the normal distribution about 0.
pub fn normal_density(deviation: f64, x: f64) -> f64 {
    Exp.apply(-0.5 * (x / deviation).powi(2)) / (deviation * TAU.sqrt())
}

/// A wave that rises from -1 to 1 in each cycle, through 0 at its start.
pub fn sawtooth(cycles: f64) -> f64 {
    2.0 * (cycles + 0.5).rem_euclid(1.0) - 1.0
}

/// A wave that is 1 in the first half of each cycle, and -1 in the second.
pub fn square(cycles: f64) -> f64 {
    if cycles.rem_euclid(1.0) < 0.5 { 1.0 } else { -1.0 }
}

/// A wave of straight lines between -1 and 1, rising through 0 at the start of each cycle.
pub fn triangle(cycles: f64) -> f64 {
    1.0 - 4.0 * ((cycles + 0.25).rem_euclid(1.0) - 0.5).abs()
}

/// Adds whole turns to each angle, to bring it within π of the one before, and the first within π of 0.
pub fn unwrap(angles: &mut [f64]) {
    let mut previous = 0.0;
    for angle in angles {
        let jump = *angle - previous;
        if jump.abs() > PI && jump.is_finite() {
            *angle -= TAU * ((jump.abs() - PI) / TAU).ceil().copysign(jump);
        }
        previous = *angle;
    }
}

/// The frequency response at `count` points round the unit circle, from the angle -π.
/// Each factor is the way from the point to a pole or a zero.
pub fn pole_zero_response(poles: &[Complex], zeros: &[Complex], gain: Complex, count: usize) -> Vec<Complex> {
    let response = |k: usize| {
        let point = complex::from_polar(1.0, -PI + TAU * k as f64 / count as f64);
        let distances = |roots: &[Complex]| roots.iter().map(|root| root - point).product::<Complex>();
        gain * complex::divide(distances(zeros), distances(poles))
    };
    (0..count).map(response).collect()
}
