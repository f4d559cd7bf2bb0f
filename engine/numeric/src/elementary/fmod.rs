//! The remainder of a division that truncates, exactly as `%` gives it.
//!
//! With n a whole number next to |x / y|, |x| - n |y| is a double, so one fused operation finds it.
//! It is negative if n is one too many.

use super::algorithm::Algorithm;
use super::lanes::{Lanes, Mask, Register};

/// Up to here the rounded quotient is within an eighth of the true one.
const LIMIT: f64 = (1u64 << 50) as f64;

pub struct Fmod;

impl Algorithm<2> for Fmod {
    #[inline(always)]
    fn attempt<R: Register>([x, y]: [Lanes<R>; 2]) -> (Lanes<R>, Mask) {
        let (dividend, divisor) = (x.abs(), y.abs());
        let quotient = dividend / divisor;
        let rest = (-quotient.round_product(1.0).value).mul_add(divisor, dividend);
        let remainder = rest + divisor.if_at_most(rest, 0f64.next_down());
        (remainder.times_sign_of(x), quotient.at_most(LIMIT) & divisor.at_most(f64::MAX))
    }

    fn fallback([x, y]: [f64; 2]) -> f64 {
        x % y
    }
}
