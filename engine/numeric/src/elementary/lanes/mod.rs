//! Doubles side by side, so that an algorithm is written once for every register width.
//!
//! Everything here is always inlined: it must become part of a function that is compiled for the
//! register's instruction set. A closure might not, so vector operations stay out of closures.

#[cfg(target_arch = "x86_64")]
pub mod avx2;
#[cfg(target_arch = "x86_64")]
pub mod avx512;
mod register;

use std::ops::{Add, BitAnd, BitXor, Div, Mul, Neg, Shl, Shr, Sub};

pub use register::{Mask, Register, Table};

/// The doubles of one register. A plain `f64` operand stands for itself in every lane.
///
/// `&`, `^`, `<<` and `>>` act on the bits of each lane.
#[derive(Clone, Copy)]
pub struct Lanes<R>(pub R);

impl<R: Register> Lanes<R> {
    /// `self * factor + addend`, rounded once.
    #[inline(always)]
    pub fn mul_add(self, factor: impl Into<Self>, addend: impl Into<Self>) -> Self {
        Self(self.0.mul_add(factor.into().0, addend.into().0))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self & f64::from_bits(u64::MAX >> 1)
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    /// `other` on a tie or a NaN.
    #[inline(always)]
    pub fn min(self, other: impl Into<Self>) -> Self {
        Self(self.0.min(other.into().0))
    }

    /// `other` on a tie or a NaN.
    #[inline(always)]
    pub fn max(self, other: impl Into<Self>) -> Self {
        Self(self.0.max(other.into().0))
    }

    /// `self` where `a <= b`, and zero elsewhere.
    #[inline(always)]
    pub fn if_at_most(self, a: impl Into<Self>, b: impl Into<Self>) -> Self {
        Self(self.0.if_at_most(a.into().0, b.into().0))
    }

    /// Negated where the sign bit of `other` is set.
    #[inline(always)]
    pub fn times_sign_of(self, other: Self) -> Self {
        self ^ (other & -0.0)
    }

    /// The wrapping sum of the bits, as integers.
    #[inline(always)]
    pub fn add_bits(self, other: impl Into<Self>) -> Self {
        Self(self.0.add_bits(other.into().0))
    }

    /// The wrapping difference of the bits, as integers.
    #[inline(always)]
    pub fn sub_bits(self, other: Self) -> Self {
        Self(self.0.sub_bits(other.0))
    }

    #[inline(always)]
    pub fn equals(self, other: Self) -> Mask {
        self.0.equals(other.0)
    }

    #[inline(always)]
    pub fn at_most(self, limit: f64) -> Mask {
        self.0.at_most(R::splat(limit))
    }

    #[inline(always)]
    pub fn at_least(self, limit: f64) -> Mask {
        R::splat(limit).at_most(self.0)
    }

    #[inline(always)]
    pub fn is_positive_normal(self) -> Mask {
        self.0.is_positive_normal()
    }

    /// The entry of `table` that the five lowest bits choose.
    #[inline(always)]
    pub fn look_up(self, table: &Table) -> Self {
        Self(self.0.look_up(table))
    }

    /// The whole number nearest to `self * factor`, for products below 2^51.
    #[inline(always)]
    pub fn round_product(self, factor: f64) -> Whole<R> {
        // Doubles of this size are one apart, so the addition does the rounding.
        const SHIFT: f64 = (3u64 << 51) as f64;
        let bits = self.mul_add(factor, SHIFT);
        Whole { value: bits - SHIFT, bits }
    }

    /// Horner's rule on pairs of terms, which halves the chain of dependent operations.
    #[inline(always)]
    pub fn polynomial<const N: usize>(self, coefficients: &[f64; N]) -> Self {
        let square = self * self;
        let last = (N - 1) / 2 * 2;
        let mut sum = Self::from(coefficients[N - 1]);
        if last < N - 1 {
            sum = self.mul_add(sum, coefficients[last]);
        }
        for pair in coefficients[..last].rchunks_exact(2) {
            sum = sum.mul_add(square, self.mul_add(pair[1], pair[0]));
        }
        sum
    }
}

/// A whole number in two forms.
#[derive(Clone, Copy)]
pub struct Whole<R> {
    pub value: Lanes<R>,
    /// Two's complement, in the lowest 51 bits.
    pub bits: Lanes<R>,
}

impl<R: Register> From<f64> for Lanes<R> {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self(R::splat(value))
    }
}

macro_rules! operators {
    ($($operator:ident::$method:ident),*) => {$(
        impl<R: Register, T: Into<Self>> $operator<T> for Lanes<R> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                Self(self.0.$method(other.into().0))
            }
        }
    )*};
}

operators!(Add::add, Sub::sub, Mul::mul, Div::div, BitAnd::bitand, BitXor::bitxor);

impl<R: Register> Neg for Lanes<R> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(self.0.neg())
    }
}

impl<R: Register> Shl<u8> for Lanes<R> {
    type Output = Self;

    #[inline(always)]
    fn shl(self, count: u8) -> Self {
        Self(self.0.shl(count))
    }
}

impl<R: Register> Shr<u8> for Lanes<R> {
    type Output = Self;

    #[inline(always)]
    fn shr(self, count: u8) -> Self {
        Self(self.0.shr(count))
    }
}
