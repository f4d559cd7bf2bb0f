//! The functions that take more than a line.

use deferent_core::kernel::{Function, Function2};

/// About the logarithm of the least positive 32-bit float.
pub(crate) const LOG_OF_ZERO: f64 = -103.28;
pub(super) const LEAST_DECIBELS: f64 = -240.0;

/// Unlike `f64::clamp`, this takes any bounds.
pub(crate) fn clip(x: f64, low: f64, high: f64) -> f64 {
    if x < low {
        low
    } else if x > high {
        high
    } else {
        x
    }
}

pub(super) fn log(x: f64) -> f64 {
    if x <= 0.0 { LOG_OF_ZERO } else { Function::Log.apply(x) }
}

pub(super) fn decibels(x: f64, _: &[f64]) -> f64 {
    if x <= 0.0 {
        LEAST_DECIBELS
    } else {
        clip(Function::Log10.apply(x) * 20.0, LEAST_DECIBELS, f64::INFINITY)
    }
}

pub(super) fn octaves(ratio: f64) -> f64 {
    Function::Log2.apply(ratio)
}

pub(super) fn tuning(parameters: &[f64]) -> f64 {
    parameters.first().copied().unwrap_or(440.0)
}

/// How far `x` is along the way, from 0 to 1. A way of no length is a step.
fn progress(x: f64, from: f64, to: f64) -> f64 {
    if to - from == 0.0 { f64::from(x > from) } else { clip((x - from) / (to - from), 0.0, 1.0) }
}

pub(super) fn linscale(x: f64, parameters: &[f64]) -> f64 {
    let &[a, b, c, d] = parameters else { return f64::NAN };
    c + progress(x, a, b) * (d - c)
}

pub(super) fn exscale(x: f64, parameters: &[f64]) -> f64 {
    let &[a, b, c, d, base] = parameters else { return f64::NAN };
    let linear = progress(x, a, b);
    let curved = if base == 1.0 { linear } else { (Function2::Pow.apply(base, linear) - 1.0) / (base - 1.0) };
    c + curved * (d - c)
}

pub(super) fn delta(x: f64, parameters: &[f64]) -> f64 {
    let &[a, b, c, d, middle, ref width @ ..] = parameters else { return f64::NAN };
    let half = width.first().map_or(0.0, |width| width / 2.0);
    if x < middle - half {
        linscale(x, &[a, middle - half, c, d])
    } else if x <= middle + half {
        d
    } else {
        linscale(x, &[middle + half, b, d, c])
    }
}

pub(super) fn gauss(x: f64, parameters: &[f64]) -> f64 {
    let &[mu, sigma] = parameters else { return f64::NAN };
    let deviations = (x - mu) / sigma;
    Function::Exp.apply(-0.5 * deviations * deviations)
}
