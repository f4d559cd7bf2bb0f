//! Arcsine and arccosine.
//!
//! A polynomial gives asin r for r ≤ 1/2. Beyond that, asin x = π/2 - 2 asin r with r = √((1 - x) / 2).

use super::algorithm::Algorithm;
use super::constants::{ASIN_FROM_CUBE, HALF_PI};
use super::lanes::{Lanes, Mask, Register};
use super::wide::Wide;

pub struct Asin;
pub struct Acos;

impl Algorithm<1> for Asin {
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        let size = x.abs();
        let angle = if is_near(size) {
            size + beyond_linear(size, size * size)
        } else {
            let (quarter_turns, rest) = arcsine(size);
            Wide::multiple(HALF_PI, quarter_turns).plus(rest).rounded()
        };
        (angle.times_sign_of(x), size.at_most(1.0))
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        libm::asin(x)
    }
}

impl Algorithm<1> for Acos {
    /// π/2 - asin x. Near x = 1 only whole quarter turns cancel, which is exact.
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        let size = x.abs();
        let angle = if is_near(size) {
            Wide::multiple(HALF_PI, 1.0.into()).plus(Wide { high: -x, low: beyond_linear(-x, x * x) })
        } else {
            let (quarter_turns, rest) = arcsine(size);
            Wide::multiple(HALF_PI, quarter_turns.times_sign_of(-x) + 1.0).plus(rest.times_sign_of(-x))
        };
        (angle.rounded(), size.at_most(1.0))
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        libm::acos(x)
    }
}

/// Whether every lane can do without the root. That is a shortcut to the same bits.
#[inline(always)]
fn is_near<R: Register>(size: Lanes<R>) -> bool {
    size.at_most(0.5) == R::EVERY_LANE
}

/// asin x for x ≥ 0, as zero or one quarter turns and the rest.
#[inline(always)]
fn arcsine<R: Register>(x: Lanes<R>) -> (Lanes<R>, Wide<R>) {
    let half_gap = x.mul_add(-0.5, 0.5);
    let (mut far, mut r, mut square) = (Lanes::from(1.0), half_gap.sqrt(), half_gap);
    if x.at_most(0.5) != 0 {
        // Each smaller value is the one that belongs to its side of 1/2.
        (far, r, square) = (far.if_at_most(0.5f64.next_up(), x), x.min(r), (x * x).min(square));
    }
    let root_error = (-r).mul_add(r, square) * far / (r + r).max(f64::MIN_POSITIVE);
    let factor = far.mul_add(-3.0, 1.0);
    (far, Wide { high: r * factor, low: (beyond_linear(r, square) + root_error) * factor })
}

/// asin r - r.
#[inline(always)]
fn beyond_linear<R: Register>(r: Lanes<R>, square: Lanes<R>) -> Lanes<R> {
    r * square * square.polynomial(&ASIN_FROM_CUBE)
}
