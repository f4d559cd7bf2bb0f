//! The exponential.
//!
//! With x = (32 n + j) ln 2 / 32 + r and |r| ≤ ln 2 / 64, eˣ = 2ⁿ · 2^(j/32) · eʳ:
//! an exponent field, a table entry and a short polynomial.

use super::algorithm::Algorithm;
use super::constants::{
    EXP_FROM_SQUARE, EXP_STEP, EXP_STEPS_PER_UNIT, POWERS_OF_TWO, POWERS_OF_TWO_ERRORS,
    PRECISE_EXP_FROM_SQUARE,
};
use super::lanes::{Lanes, Mask, Register, Whole};
use super::wide::Wide;

/// Up to this magnitude of x, eˣ is a normal number.
pub const LIMIT: f64 = 708.0;

pub struct Exp;

impl Algorithm<1> for Exp {
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        let (steps, r) = reduce(x);
        (assemble(steps, r), x.abs().at_most(LIMIT))
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        libm::exp(x)
    }
}

/// The exponential of a normalized sum, and the lanes in which it holds.
#[inline(always)]
pub fn exp_of_wide<R: Register>(x: Wide<R>) -> (Lanes<R>, Mask) {
    let (steps, r) = reduce(x.high);
    (assemble(steps, r + x.low), x.high.abs().at_most(LIMIT))
}

/// eˣ as `scale * (1 + linear + rest)`, precise enough for the leading terms to cancel.
#[derive(Clone, Copy)]
pub struct Expansion<R> {
    pub scale: Lanes<R>,
    pub linear: Lanes<R>,
    pub rest: Lanes<R>,
}

impl<R: Register> Expansion<R> {
    #[inline(always)]
    pub fn new(x: Lanes<R>) -> Self {
        let (steps, r) = reduce(x);
        let linear = steps.value.mul_add(-EXP_STEP[0], x);
        let table_error = steps.bits.look_up(&POWERS_OF_TWO_ERRORS);
        let errors = steps.value.mul_add(-EXP_STEP[1], table_error.mul_add(r, table_error));
        let rest = (r * r).mul_add(r.polynomial(&PRECISE_EXP_FROM_SQUARE), errors);
        Self { scale: scale(steps), linear, rest }
    }
}

/// 32 n + j, and r.
#[inline(always)]
fn reduce<R: Register>(x: Lanes<R>) -> (Whole<R>, Lanes<R>) {
    let steps = x.round_product(EXP_STEPS_PER_UNIT);
    let exact = steps.value.mul_add(-EXP_STEP[0], x);
    (steps, steps.value.mul_add(-EXP_STEP[1], exact))
}

#[inline(always)]
fn assemble<R: Register>(steps: Whole<R>, r: Lanes<R>) -> Lanes<R> {
    let scale = scale(steps);
    let linear = r + steps.bits.look_up(&POWERS_OF_TWO_ERRORS);
    let excess = (r * r).mul_add(r.polynomial(&EXP_FROM_SQUARE), linear);
    scale.mul_add(excess, scale)
}

/// 2ⁿ · 2^(j/32).
#[inline(always)]
fn scale<R: Register>(steps: Whole<R>) -> Lanes<R> {
    steps.bits.look_up(&POWERS_OF_TWO).add_bits(steps.bits >> 5 << 52)
}
