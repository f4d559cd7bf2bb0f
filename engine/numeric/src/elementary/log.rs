//! Logarithms.
//!
//! With x = 2ⁿ z, and c near 1/z from a table, ln x = n ln 2 - ln c + ln(1 + r), where r = c z - 1 is
//! small and exact. Around x = 1, n is 0 and c is 1, so nothing cancels.

use super::algorithm::Algorithm;
use super::constants::{LN_2, LOG_FROM_CUBE, LOG_FROM_SQUARE, LOG2_E, LOG10_E, LOGARITHMS, RECIPROCALS};
use super::lanes::{Lanes, Mask, Register};
use super::wide::Wide;

pub struct Log;
pub struct Log2;
pub struct Log10;

impl Algorithm<1> for Log {
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        (ln(x).rounded(), x.is_positive_normal())
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        libm::log(x)
    }
}

impl Algorithm<1> for Log2 {
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        (ln(x).rounded_product(LOG2_E), x.is_positive_normal())
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        libm::log2(x)
    }
}

impl Algorithm<1> for Log10 {
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        (ln(x).rounded_product(LOG10_E), x.is_positive_normal())
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        libm::log10(x)
    }
}

/// ln x to about 58 bits, for a positive normal x.
#[inline(always)]
fn ln<R: Register>(x: Lanes<R>) -> Wide<R> {
    let (linear, r) = reduce(x);
    Wide { high: linear.high, low: (r * r).mul_add(r.polynomial(&LOG_FROM_SQUARE), linear.low) }
}

/// Like [`ln`], but normalized and to about 65 bits: the term -r²/2 keeps its rounding error too.
#[inline(always)]
pub fn precise_ln<R: Register>(x: Lanes<R>) -> Wide<R> {
    let (linear, r) = reduce(x);
    let quadratic = Wide::sum_with_product(linear.high, r, r * -0.5);
    let low = (r * r * r).mul_add(r.polynomial(&LOG_FROM_CUBE), linear.low + quadratic.low);
    Wide::sum(quadratic.high, low)
}

/// n ln 2 - ln c + r, and r.
#[inline(always)]
fn reduce<R: Register>(x: Lanes<R>) -> (Wide<R>, Lanes<R>) {
    const EXPONENT_FIELD: f64 = f64::INFINITY;
    const INDEX_SHIFT: u8 = 52 - 5;

    // Rounding to five bits of fraction, rather than cutting, gives both sides of 1 the same entry.
    let rounded = x.add_bits(f64::from_bits(1 << (INDEX_SHIFT - 1)));
    let index = rounded >> INDEX_SHIFT;
    let n = exponent(rounded);
    let z = x.sub_bits(rounded & EXPONENT_FIELD).add_bits(1.0);

    let r = z.mul_add(index.look_up(&RECIPROCALS), -1.0);
    let entry = Wide::look_up(index, &LOGARITHMS);
    let sum = Wide::sum(n.mul_add(LN_2[0], entry.high), r);
    (Wide { high: sum.high, low: sum.low + n.mul_add(LN_2[1], entry.low) }, r)
}

/// The exponent of a positive number. AVX2 cannot convert a 64-bit integer, so the field is placed
/// in a double whose last bit is worth one.
#[inline(always)]
fn exponent<R: Register>(x: Lanes<R>) -> Lanes<R> {
    const CARRIER: f64 = (1u64 << 52) as f64;
    const BIAS: f64 = 1023.0;
    (x >> 52).add_bits(CARRIER) - (CARRIER + BIAS)
}
