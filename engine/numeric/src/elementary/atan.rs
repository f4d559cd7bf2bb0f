//! Arctangents.
//!
//! With c near t from a table, atan t = atan c + atan r, where r = (t - c) / (1 + t c) and |r| ≤ 1/14.
//! c is t rounded to three bits, so the table spans eight binades and a large t needs no reciprocal.

use super::algorithm::Algorithm;
use super::constants::{ARCTANGENTS, ATAN_FROM_CUBE, HALF_PI, TANGENT_RANGE};
use super::lanes::{Lanes, Mask, Register};
use super::wide::Wide;

/// Between this and its reciprocal, nothing overflows and no rounding error underflows.
const LARGEST: f64 = power_of_two(500);
const FLATTEST_SLOPE: f64 = power_of_two(-100);

pub struct Atan;
pub struct Atan2;

impl Algorithm<1> for Atan {
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        let t = x.abs();
        let (c, atan_c) = nearest_entry(t);
        let r = (t - c) / t.mul_add(c, 1.0);
        (add_arctangent(atan_c, r).times_sign_of(x), t.at_most(LARGEST))
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        libm::atan(x)
    }
}

impl Algorithm<2> for Atan2 {
    #[inline(always)]
    fn attempt<R: Register>([y, x]: [Lanes<R>; 2]) -> (Lanes<R>, Mask) {
        let (rise, run) = (y.abs(), x.abs());
        let slope = rise / run;
        let (c, atan_c) = nearest_entry(slope);
        // From the coordinates, since the slope has been rounded.
        let r = quotient((-c).mul_add(run, rise), c.mul_add(rise, run));
        let first_quadrant = Wide { high: atan_c.high, low: atan_c.low + r.low };
        let half_turn_if_left = Wide::multiple(HALF_PI, Lanes::from(-1.0).times_sign_of(x) + 1.0);
        let start = half_turn_if_left.plus(first_quadrant.times_sign_of(x));
        let angle = add_arctangent(start, r.high.times_sign_of(x));

        let size = rise + run;
        let moderate = size.at_least(1.0 / LARGEST) & size.at_most(LARGEST);
        (angle.times_sign_of(y), moderate & (slope.at_least(FLATTEST_SLOPE) | rise.at_most(0.0)))
    }

    fn fallback([y, x]: [f64; 2]) -> f64 {
        if !(FLATTEST_SLOPE..1.0 / FLATTEST_SLOPE).contains(&(y / x).abs()) {
            return libm::atan2(y, x);
        }
        // Only the size is unusual. `libm` would round the slope, which can cost a whole unit.
        let scale = power_of_two(if x.abs() > 1.0 { -600 } else { 600 });
        Self::attempt([Lanes(y * scale), Lanes(x * scale)]).0.0
    }
}

/// c and atan c.
#[inline(always)]
fn nearest_entry<R: Register>(t: Lanes<R>) -> (Lanes<R>, Wide<R>) {
    const INDEX_SHIFT: u8 = 52 - 2;
    let [first, last] = TANGENT_RANGE;
    let index = t.max(first).min(last).add_bits(f64::from_bits(1 << (INDEX_SHIFT - 1))) >> INDEX_SHIFT;
    let c = index << INDEX_SHIFT;
    (c.if_at_most(first.next_up(), c), Wide::look_up(index, &ARCTANGENTS))
}

#[inline(always)]
fn quotient<R: Register>(dividend: Lanes<R>, divisor: Lanes<R>) -> Wide<R> {
    let reciprocal = Lanes::from(1.0) / divisor;
    let high = dividend * reciprocal;
    Wide { high, low: (-high).mul_add(divisor, dividend) * reciprocal }
}

/// `start` + atan r.
#[inline(always)]
fn add_arctangent<R: Register>(start: Wide<R>, r: Lanes<R>) -> Lanes<R> {
    let linear = Wide::sum(start.high, r);
    let square = r * r;
    linear.high + (r * square).mul_add(square.polynomial(&ATAN_FROM_CUBE), linear.low + start.low)
}

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}
