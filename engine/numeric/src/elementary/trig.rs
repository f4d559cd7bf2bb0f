//! Sine, cosine and tangent.
//!
//! With |x| = a + r, where a is a multiple of π/16 and |r| ≤ π/32, sin(a + r) = sin a cos r + cos a sin r.
//! The table goes round the whole circle, so there are no quadrants to tell apart.

use super::algorithm::Algorithm;
use super::constants::{ANGLE_STEP, ANGLE_STEPS_PER_UNIT, COS_FROM_SQUARE, SIN_FROM_CUBE, SINES};
use super::lanes::{Lanes, Mask, Register, Table};
use super::wide::Wide;

/// Up to here three doubles of π are enough, even for the arguments nearest to a multiple of π/2.
const LIMIT: f64 = (1u64 << 36) as f64;

/// The sines, a quarter turn further on. A table of their own spares each look-up an addition.
static COSINES: [Table; 2] = [quarter_turn_on(&SINES[0]), quarter_turn_on(&SINES[1])];

pub struct Sin;
pub struct Cos;
pub struct Tan;

impl Algorithm<1> for Sin {
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        (Angle::new(x.abs()).sin().rounded().times_sign_of(x), x.abs().at_most(LIMIT))
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        libm::sin(x)
    }
}

impl Algorithm<1> for Cos {
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        (Angle::new(x.abs()).cos().rounded(), x.abs().at_most(LIMIT))
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        libm::cos(x)
    }
}

impl Algorithm<1> for Tan {
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        let angle = Angle::new(x.abs());
        (angle.sin().rounded_quotient(angle.cos()).times_sign_of(x), x.abs().at_most(LIMIT))
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        libm::tan(x)
    }
}

/// The angle a + r.
#[derive(Clone, Copy)]
struct Angle<R> {
    sin_a: Wide<R>,
    cos_a: Wide<R>,
    r: Wide<R>,
}

impl<R: Register> Angle<R> {
    #[inline(always)]
    fn new(x: Lanes<R>) -> Self {
        let steps = x.round_product(ANGLE_STEPS_PER_UNIT);
        Self {
            sin_a: Wide::look_up(steps.bits, &SINES),
            cos_a: Wide::look_up(steps.bits, &COSINES),
            r: subtract_steps(x, steps.value),
        }
    }

    #[inline(always)]
    fn sin(self) -> Wide<R> {
        let Self { sin_a, cos_a, r } = self;
        let linear = Wide::sum_with_product(sin_a.high, cos_a.high, r.high);
        let low_parts = cos_a.high.mul_add(r.low, cos_a.low.mul_add(r.high, sin_a.low));

        let square = r.high * r.high;
        let odd_terms = cos_a.high * r.high * square.polynomial(&SIN_FROM_CUBE);
        let higher_terms = sin_a.high.mul_add(square.polynomial(&COS_FROM_SQUARE), odd_terms);
        Wide { high: linear.high, low: square.mul_add(higher_terms, linear.low + low_parts) }
    }

    /// The sine, a quarter turn further on.
    #[inline(always)]
    fn cos(self) -> Wide<R> {
        Self { sin_a: self.cos_a, cos_a: self.sin_a.negated(), r: self.r }.sin()
    }
}

/// x - steps · π/16.
#[inline(always)]
fn subtract_steps<R: Register>(x: Lanes<R>, steps: Lanes<R>) -> Wide<R> {
    let exact = steps.mul_add(-ANGLE_STEP[0], x);
    // Not fused: after a plain subtraction, `exact - high` is exact however much has cancelled.
    let high = exact - steps * ANGLE_STEP[1];
    let low = steps.mul_add(-ANGLE_STEP[1], exact - high);
    Wide { high, low: steps.mul_add(-ANGLE_STEP[2], low) }
}

const fn quarter_turn_on(Table(sines): &Table) -> Table {
    let mut cosines = *sines;
    cosines.rotate_left(sines.len() / 4);
    Table(cosines)
}
