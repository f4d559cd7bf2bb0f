//! Hyperbolic functions, from exponentials whose terms are kept apart until the large ones have cancelled.

use super::algorithm::Algorithm;
use super::exp::{Expansion, LIMIT};
use super::lanes::{Lanes, Mask, Register};
use super::wide::Wide;

/// From here on tanh x rounds to 1.
const SATURATION: f64 = 20.0;
/// From here on eˣ / 2 is certain to overflow.
const OVERFLOW: f64 = 711.0;

pub struct Sinh;
pub struct Cosh;
pub struct Tanh;

impl Algorithm<1> for Sinh {
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        let (up, down) = (Expansion::new(x.abs()), Expansion::new(-x.abs()));
        let (start, slope) = (Wide::sum(up.scale, -down.scale), Wide::sum(up.scale, down.scale));
        let linear = Wide::sum_with_product(start.high, slope.high, up.linear);
        let errors = slope.low.mul_add(up.linear, start.low + linear.low);
        let rest = up.scale.mul_add(up.rest, (-down.scale).mul_add(down.rest, errors));
        (((linear.high + rest) * 0.5).times_sign_of(x), x.abs().at_most(LIMIT))
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        half_exp(x.abs()).copysign(x)
    }
}

impl Algorithm<1> for Cosh {
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        let (up, down) = (Expansion::new(x.abs()), Expansion::new(-x.abs()));
        let start = Wide::sum(up.scale, down.scale);
        let rest = down.scale.mul_add(down.linear + down.rest, start.low);
        ((start.high + up.scale.mul_add(up.linear + up.rest, rest)) * 0.5, x.abs().at_most(LIMIT))
    }

    fn fallback([x]: [f64; 1]) -> f64 {
        half_exp(x.abs())
    }
}

impl Algorithm<1> for Tanh {
    /// m / (m + 2), where m = e²ˣ - 1.
    #[inline(always)]
    fn attempt<R: Register>([x]: [Lanes<R>; 1]) -> (Lanes<R>, Mask) {
        let Expansion { scale, linear, rest } = Expansion::new(x.abs().min(SATURATION) * 2.0);
        let leading = Wide::sum_with_product(scale - 1.0, scale, linear);
        let m = Wide { high: leading.high, low: scale.mul_add(rest, leading.low) };
        let sum = Wide::sum(m.high.max(2.0), m.high.min(2.0));
        let divisor = Wide { high: sum.high, low: sum.low + m.low };
        (m.rounded_quotient(divisor).times_sign_of(x), x.equals(x))
    }

    fn fallback([nan]: [f64; 1]) -> f64 {
        nan
    }
}

/// eˣ / 2 for an x above [`LIMIT`], where eˣ itself may overflow, or for a NaN.
fn half_exp(x: f64) -> f64 {
    if x >= OVERFLOW || x.is_nan() {
        return x * f64::INFINITY;
    }
    let Expansion { scale, linear, rest } = Expansion::new(Lanes(x));
    // The exponent field may have wrapped, which subtracting from it undoes.
    let quarter = scale.sub_bits(Lanes(f64::from_bits(2 << 52)));
    2.0 * quarter.mul_add(linear + rest, quarter).0
}
