//! Powers, as e^(y ln |x|).
//!
//! The exponential turns an absolute error in y ln |x| into a relative one, and that product reaches 708,
//! so the logarithm carries a dozen extra bits. What error remains before the last rounding is well below
//! half a unit, so a power that is a double comes out exactly.

use super::algorithm::Algorithm;
use super::exp::exp_of_wide;
use super::lanes::{Lanes, Mask, Register};
use super::log::precise_ln;

pub struct Pow;

impl Algorithm<2> for Pow {
    #[inline(always)]
    fn attempt<R: Register>([x, y]: [Lanes<R>; 2]) -> (Lanes<R>, Mask) {
        let positive = x.is_positive_normal();
        if positive == R::EVERY_LANE {
            return power_of_positive(x, y);
        }
        let (magnitude, in_range) = power_of_positive(x.abs(), y);
        let (whole, odd) = parity(y);
        let negative = (-x).is_positive_normal();
        (magnitude.times_sign_of(x & odd), in_range & (positive | (negative & whole)))
    }

    fn fallback([x, y]: [f64; 2]) -> f64 {
        libm::pow(x, y)
    }
}

#[inline(always)]
fn power_of_positive<R: Register>(x: Lanes<R>, y: Lanes<R>) -> (Lanes<R>, Mask) {
    exp_of_wide(precise_ln(x).times(y))
}

/// The lanes known to be whole, and a sign bit in those of them that are odd.
#[inline(always)]
fn parity<R: Register>(y: Lanes<R>) -> (Mask, Lanes<R>) {
    const LIMIT: f64 = (1u64 << 50) as f64;
    let nearest = y.round_product(1.0);
    (nearest.value.equals(y) & y.abs().at_most(LIMIT), nearest.bits << 63)
}
