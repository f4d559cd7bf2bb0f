//! The arithmetic that algorithms need of their elements. Integers wrap.

use crate::complex::{self, Complex};

/// An integer, a double or a complex number.
pub trait Number: Copy + PartialEq + Send + Sync + 'static {
    /// The identity of addition.
    const ZERO: Self;

    /// The sum.
    fn plus(self, other: Self) -> Self;

    /// The product.
    fn times(self, other: Self) -> Self;

    /// The complex conjugate, which for a real number is itself.
    fn conjugate(self) -> Self {
        self
    }
}

impl Number for i32 {
    const ZERO: Self = 0;

    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    fn times(self, other: Self) -> Self {
        self.wrapping_mul(other)
    }
}

impl Number for i64 {
    const ZERO: Self = 0;

    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    fn times(self, other: Self) -> Self {
        self.wrapping_mul(other)
    }
}

impl Number for f64 {
    const ZERO: Self = 0.0;

    fn plus(self, other: Self) -> Self {
        self + other
    }

    fn times(self, other: Self) -> Self {
        self * other
    }
}

impl Number for Complex {
    const ZERO: Self = Self::ZERO;

    fn plus(self, other: Self) -> Self {
        self + other
    }

    fn times(self, other: Self) -> Self {
        self * other
    }

    fn conjugate(self) -> Self {
        self.conj()
    }
}

/// A double or a complex number.
pub trait Field: Number + From<f64> + std::ops::Sub<Output = Self> + faer::traits::ComplexField {
    /// The absolute value.
    fn magnitude(self) -> f64;

    /// The quotient.
    fn over(self, divisor: Self) -> Self;

    /// The product with a real number.
    fn scaled(self, factor: f64) -> Self;
}

impl Field for f64 {
    fn magnitude(self) -> f64 {
        self.abs()
    }

    fn over(self, divisor: Self) -> Self {
        self / divisor
    }

    fn scaled(self, factor: f64) -> Self {
        self * factor
    }
}

impl Field for Complex {
    fn magnitude(self) -> f64 {
        complex::magnitude(self)
    }

    fn over(self, divisor: Self) -> Self {
        complex::divide(self, divisor)
    }

    fn scaled(self, factor: f64) -> Self {
        self * factor
    }
}

/// The sum, from the left.
pub fn sum<T: Number>(xs: impl IntoIterator<Item = T>) -> T {
    xs.into_iter().fold(T::ZERO, T::plus)
}

/// The sum of each of `xs` times the conjugate of its partner in `ys`.
pub fn dot<T: Number>(xs: &[T], ys: &[T]) -> T {
    sum(xs.iter().zip(ys).map(|(x, y)| x.times(y.conjugate())))
}

/// The Euclidean length, with no overflow or underflow on the way.
pub fn norm<T: Field>(xs: &[T]) -> f64 {
    let factor = moderating_factor(xs);
    sum(xs.iter().map(|x| x.scaled(factor).magnitude().powi(2))).sqrt() / factor
}

/// A power of two that brings the largest of `xs` to where its square is far from both ends of the doubles.
pub(crate) fn moderating_factor<T: Field>(xs: &[T]) -> f64 {
    const STEP: i32 = 600;
    match xs.iter().map(|x| x.magnitude()).fold(0.0, f64::max) {
        largest if largest < 1e-100 => libm::scalbn(1.0, STEP),
        largest if largest > 1e100 => libm::scalbn(1.0, -STEP),
        _ => 1.0,
    }
}
