//! Functions of a complex number: principal values, with the branch cuts of C99.
//!
//! They are built on [`elementary`](crate::elementary), so that they too give the same bits everywhere.
//! The inverse functions use the formulas in Kahan's "Branch cuts for complex elementary functions".

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::elementary::Function::{Cos, Cosh, Exp, Log, Sin, Sinh, Tan};
use crate::elementary::Function2::{Atan2, Hypot, Pow};

/// A complex number.
pub type Complex = num_complex::Complex64;

const ONE: Complex = Complex::ONE;

/// The distance from zero.
pub fn magnitude(z: Complex) -> f64 {
    Hypot.apply(z.re, z.im)
}

/// The angle from the positive real axis, from -π to π.
pub fn angle(z: Complex) -> f64 {
    Atan2.apply(z.im, z.re)
}

/// The number of this magnitude and angle.
pub fn from_polar(magnitude: f64, angle: f64) -> Complex {
    let im = if angle == 0.0 { angle } else { magnitude * Sin.apply(angle) };
    Complex::new(magnitude * Cos.apply(angle), im)
}

/// The quotient, with no overflow or underflow on the way.
pub fn divide(a: Complex, b: Complex) -> Complex {
    let exponent = |z: Complex| match z.re.abs().max(z.im.abs()) {
        size if size > 0.0 && size.is_finite() && !(1e-100..1e100).contains(&size) => libm::ilogb(size),
        _ => 0,
    };
    let shift = |z: Complex, by| {
        if by == 0 { z } else { Complex::new(libm::scalbn(z.re, by), libm::scalbn(z.im, by)) }
    };
    let (of_a, of_b) = (exponent(a), exponent(b));
    shift(shift(a, -of_a) / shift(b, -of_b), of_a - of_b)
}

/// One over `z`.
pub fn reciprocal(z: Complex) -> Complex {
    divide(ONE, z)
}

/// The square root whose real part is not negative.
pub fn sqrt(z: Complex) -> Complex {
    if z == Complex::ZERO || z.im.is_infinite() {
        return Complex::new(z.im.abs(), z.im);
    }
    if let Some(scale) = rescaling(z) {
        return sqrt(z * scale) / scale.sqrt();
    }
    let larger = (z.re.abs() / 2.0 + magnitude(z) / 2.0).sqrt();
    let smaller = z.im.abs() / (2.0 * larger);
    let (re, im) = if z.re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
    Complex::new(re, im.copysign(z.im))
}

/// The exponential.
pub fn exp(z: Complex) -> Complex {
    from_polar(Exp.apply(z.re), z.im)
}

/// The natural logarithm.
pub fn log(z: Complex) -> Complex {
    let re = match rescaling(z) {
        Some(scale) => Log.apply(magnitude(z * scale)) - Log.apply(scale),
        None => Log.apply(magnitude(z)),
    };
    Complex::new(re, angle(z))
}

/// `base` to the power of `exponent`.
pub fn pow(base: Complex, exponent: Complex) -> Complex {
    if exponent == Complex::ZERO {
        ONE
    } else if base == Complex::ZERO && exponent.re > 0.0 {
        Complex::ZERO
    } else if exponent.im == 0.0 {
        from_polar(power_of_magnitude(base, exponent.re), angle(base) * exponent.re)
    } else {
        exp(exponent * log(base))
    }
}

/// All `count` roots of that degree, anticlockwise from the principal one.
pub fn roots(z: Complex, count: usize) -> Vec<Complex> {
    let degree = count as f64;
    let radius = power_of_magnitude(z, degree.recip());
    (0..count).map(|k| from_polar(radius, (angle(z) + TAU * k as f64) / degree)).collect()
}

/// The sine.
pub fn sin(z: Complex) -> Complex {
    over_i(sinh(times_i(z)))
}

/// The cosine.
pub fn cos(z: Complex) -> Complex {
    cosh(times_i(z))
}

/// The tangent.
pub fn tan(z: Complex) -> Complex {
    over_i(tanh(times_i(z)))
}

/// The hyperbolic sine.
pub fn sinh(z: Complex) -> Complex {
    Complex::new(Sinh.apply(z.re) * Cos.apply(z.im), times_sine(Cosh.apply(z.re), z.im))
}

/// The hyperbolic cosine.
pub fn cosh(z: Complex) -> Complex {
    Complex::new(Cosh.apply(z.re) * Cos.apply(z.im), times_sine(Sinh.apply(z.re), z.im))
}

/// The hyperbolic tangent.
pub fn tanh(z: Complex) -> Complex {
    const SATURATED: f64 = 170.0;
    if z.re.abs() > SATURATED {
        return Complex::new(z.re.signum(), 0.0);
    }
    let (tangent, sine) = (Tan.apply(z.im), Sinh.apply(z.re));
    let secant_squared = 1.0 + tangent * tangent;
    Complex::new(secant_squared * Cosh.apply(z.re) * sine, tangent) / (1.0 + secant_squared * sine * sine)
}

/// The inverse sine.
pub fn asin(z: Complex) -> Complex {
    let (below, above) = roots_about_one(z);
    Complex::new(Atan2.apply(z.re, (below * above).re), libm::asinh((below.conj() * above).im))
}

/// The inverse cosine.
pub fn acos(z: Complex) -> Complex {
    let (below, above) = roots_about_one(z);
    Complex::new(2.0 * Atan2.apply(below.re, above.re), libm::asinh((above.conj() * below).im))
}

/// The inverse tangent.
pub fn atan(z: Complex) -> Complex {
    over_i(atanh(times_i(z)))
}

/// The inverse hyperbolic sine.
pub fn asinh(z: Complex) -> Complex {
    over_i(asin(times_i(z)))
}

/// The inverse hyperbolic cosine.
pub fn acosh(z: Complex) -> Complex {
    let (below, above) = (sqrt(Complex::new(z.re - 1.0, z.im)), sqrt(Complex::new(z.re + 1.0, z.im)));
    Complex::new(libm::asinh((below.conj() * above).re), 2.0 * Atan2.apply(below.im, above.re))
}

/// The inverse hyperbolic tangent.
pub fn atanh(z: Complex) -> Complex {
    /// From here on the squares below could overflow, and the value is 1/z ± iπ/2 to the last bit.
    const FAR: f64 = 1e150;
    let (x, y) = (z.re.abs(), z.im);
    if x.max(y.abs()) > FAR && !z.is_nan() {
        let re = if z.is_finite() { reciprocal(z).re } else { 0.0 };
        return Complex::new(re.copysign(z.re), FRAC_PI_2.copysign(y));
    }
    let re = libm::log1p(4.0 * x / ((1.0 - x).powi(2) + y * y)) / 4.0;
    Complex::new(re.copysign(z.re), Atan2.apply(2.0 * y, (1.0 - x) * (1.0 + x) - y * y) / 2.0)
}

/// If the magnitude of `z` could overflow or lose digits: a power of four that brings it into range.
fn rescaling(z: Complex) -> Option<f64> {
    match z.re.abs().max(z.im.abs()) {
        size if size > f64::MAX / 2.0 && size.is_finite() => Some(0.25),
        size if size > 0.0 && size < 2.0 * f64::MIN_POSITIVE => Some((1u128 << 64) as f64),
        _ => None,
    }
}

fn power_of_magnitude(z: Complex, exponent: f64) -> f64 {
    match rescaling(z) {
        Some(scale) => Pow.apply(magnitude(z * scale), exponent) * Pow.apply(scale, -exponent),
        None => Pow.apply(magnitude(z), exponent),
    }
}

/// `factor · sin(angle)`, which is zero at a zero angle even if the factor has overflowed.
fn times_sine(factor: f64, angle: f64) -> f64 {
    if angle == 0.0 { factor.signum() * angle } else { factor * Sin.apply(angle) }
}

/// The roots of `1 - z` and `1 + z`. The sign of a zero imaginary part picks the side of a cut.
fn roots_about_one(z: Complex) -> (Complex, Complex) {
    (sqrt(Complex::new(1.0 - z.re, -z.im)), sqrt(Complex::new(1.0 + z.re, z.im)))
}

fn times_i(z: Complex) -> Complex {
    Complex::new(-z.im, z.re)
}

fn over_i(z: Complex) -> Complex {
    Complex::new(z.im, -z.re)
}
