//! Numbers carried in two doubles, where one would lose the last bit of a result.

use super::lanes::{Lanes, Register, Table};

/// The unevaluated sum `high + low`. `low` is small beside `high`, but may exceed its last bit.
#[derive(Clone, Copy)]
pub struct Wide<R> {
    pub high: Lanes<R>,
    pub low: Lanes<R>,
}

impl<R: Register> Wide<R> {
    /// The exact sum, provided that `a` is a multiple of the last bit of `b`, as it is when larger.
    #[inline(always)]
    pub fn sum(a: Lanes<R>, b: Lanes<R>) -> Self {
        let high = a + b;
        Self { high, low: (a - high) + b }
    }

    /// `a + b * c` and its rounding error, provided that the result is within a factor of two of `a`,
    /// or that `a` is zero.
    #[inline(always)]
    pub fn sum_with_product(a: Lanes<R>, b: Lanes<R>, c: Lanes<R>) -> Self {
        let high = b.mul_add(c, a);
        Self { high, low: b.mul_add(c, a - high) }
    }

    #[inline(always)]
    pub fn look_up(index: Lanes<R>, [high, low]: &[Table; 2]) -> Self {
        Self { high: index.look_up(high), low: index.look_up(low) }
    }

    /// The same number, with `low` below the last bit of `high`.
    #[inline(always)]
    pub fn normalized(self) -> Self {
        Self::sum(self.high, self.low)
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }

    /// Negated where the sign bit of `other` is set.
    #[inline(always)]
    pub fn times_sign_of(self, other: Lanes<R>) -> Self {
        Self { high: self.high.times_sign_of(other), low: self.low.times_sign_of(other) }
    }

    /// The sum with a number that is no larger, unless `self` is zero.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let sum = Self::sum(self.high, other.high);
        Self { high: sum.high, low: (sum.low + self.low) + other.low }
    }

    /// A constant in two parts, times zero or a power of two.
    #[inline(always)]
    pub fn multiple([high, low]: [f64; 2], count: Lanes<R>) -> Self {
        Self { high: count * high, low: count * low }
    }

    #[inline(always)]
    pub fn times(self, factor: Lanes<R>) -> Self {
        let high = self.high * factor;
        Self { high, low: self.low.mul_add(factor, self.high.mul_add(factor, -high)) }
    }

    #[inline(always)]
    pub fn rounded(self) -> Lanes<R> {
        self.high + self.low
    }

    /// The product with a constant in two parts.
    #[inline(always)]
    pub fn rounded_product(self, [high, low]: [f64; 2]) -> Lanes<R> {
        self.high.mul_add(high, self.low.mul_add(high, self.high * low))
    }

    /// A first quotient, corrected by its remainder.
    #[inline(always)]
    pub fn rounded_quotient(self, divisor: Self) -> Lanes<R> {
        let divisor = divisor.normalized();
        let reciprocal = Lanes::from(1.0) / divisor.high;
        let quotient = self.high * reciprocal;
        let remainder =
            (-quotient).mul_add(divisor.high, self.high) + (-quotient).mul_add(divisor.low, self.low);
        remainder.mul_add(reciprocal, quotient)
    }
}
