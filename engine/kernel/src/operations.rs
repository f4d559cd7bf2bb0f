//! Each operation on each type as a Rust function, for the portable back ends to compile into their code.
//!
//! Booleans and ints are valid longs as [`Word`](crate::word::Word)s, so they often share the rule for longs.

use deferent_numeric::elementary::{Function, Function2};

use crate::ir::Type::{Bool, Double, Int, Long};
use crate::ir::{BinaryOp, Type, UnaryOp};
use crate::word::Lane;

pub const TWO_TO_32: f64 = (1u64 << 32) as f64;
pub const TWO_TO_63: f64 = (1u64 << 63) as f64;
/// Doubles near this one are consecutive whole numbers, with consecutive bits.
pub const WHOLE_BIAS: f64 = (3u64 << 51) as f64;

/// Makes code around a function of one value.
pub trait UnaryTarget {
    type Code;
    /// Whether the code is a loop, which gains from a longer formula if that has vector instructions.
    const IS_LOOP: bool = false;
    fn inline<A: Lane, R: Lane>(self, f: impl Fn(A) -> R + Copy + Send + Sync + 'static) -> Self::Code;
    fn call(self, function: Function) -> Self::Code;
}

/// Makes code around a function of two values.
pub trait BinaryTarget {
    type Code;
    /// Whether the code is a loop, which gains from a longer formula if that has vector instructions.
    const IS_LOOP: bool = false;
    fn inline<A: Lane, R: Lane>(self, f: impl Fn(A, A) -> R + Copy + Send + Sync + 'static) -> Self::Code;
    fn call(self, function: Function2) -> Self::Code;
}

/// The code for `op` on an operand of type `ty`.
pub fn unary<T: UnaryTarget>(op: UnaryOp, ty: Type, target: T) -> T::Code {
    use UnaryOp::*;
    match (op, ty) {
        (Neg, Double) => target.inline(|x: f64| -x),
        (Neg, Int) => target.inline(i32::wrapping_neg),
        (Neg, _) => target.inline(i64::wrapping_neg),
        (Abs, Double) => target.inline(f64::abs),
        (Abs, Int) => target.inline(i32::wrapping_abs),
        (Abs, _) => target.inline(i64::wrapping_abs),
        (Not, _) => target.inline(|n: i64| !n),
        (Sqrt, _) => target.inline(f64::sqrt),
        (Floor, _) => target.inline(f64::floor),
        (Ceil, _) => target.inline(f64::ceil),
        (Trunc, _) => target.inline(f64::trunc),
        (RoundEven, _) => target.inline(f64::round_ties_even),
        (Convert(Bool), Double) => target.inline(|x: f64| x != 0.0),
        (Convert(Bool), _) => target.inline(|n: i64| n != 0),
        (Convert(Int | Long), Bool) => target.inline(|b: bool| i64::from(b)),
        (Convert(Int), Double) => target.inline(|x: f64| x as i32),
        (Convert(Long), Double) if T::IS_LOOP => target.inline(long_by_halves),
        (Convert(Long), Double) => target.inline(|x: f64| x as i64),
        (Convert(Int | Long), _) => target.inline(|low_half: i32| low_half),
        (Convert(Double), Bool) => target.inline(|b: bool| f64::from(b)),
        (Convert(Double), Int) => target.inline(|n: i32| f64::from(n)),
        (Convert(Double), _) => target.inline(|n: i64| n as f64),
        (Math(function), _) => target.call(function),
    }
}

/// The code for `op` on operands of type `ty`.
pub fn binary<T: BinaryTarget>(op: BinaryOp, ty: Type, target: T) -> T::Code {
    use BinaryOp::*;
    match (op, ty) {
        (Add, Double) => target.inline(|a: f64, b| a + b),
        (Add, Int) => target.inline(i32::wrapping_add),
        (Add, _) => target.inline(i64::wrapping_add),
        (Sub, Double) => target.inline(|a: f64, b| a - b),
        (Sub, Int) => target.inline(i32::wrapping_sub),
        (Sub, _) => target.inline(i64::wrapping_sub),
        (Mul, Double) => target.inline(|a: f64, b| a * b),
        (Mul, Int) => target.inline(i32::wrapping_mul),
        (Mul, _) => target.inline(i64::wrapping_mul),
        (Div, Double) => target.inline(|a: f64, b| a / b),
        (Div, Int) if T::IS_LOOP => target.inline(quotient_by_doubles),
        (Div, Int) => target.inline(|a: i32, b| if b == 0 { 0 } else { a.wrapping_div(b) }),
        (Div, _) => target.inline(quotient),
        (Rem, Double) => target.call(Function2::Fmod),
        (Rem, Int) if T::IS_LOOP => target.inline(remainder_by_doubles),
        (Rem, _) => target.inline(remainder),
        (Min, Double) => target.inline(minimum),
        (Min, _) => target.inline(i64::min),
        (Max, Double) => target.inline(|a: f64, b| -minimum(-a, -b)),
        (Max, _) => target.inline(i64::max),
        (And, _) => target.inline(|a: i64, b| a & b),
        (Or, _) => target.inline(|a: i64, b| a | b),
        (Xor, _) => target.inline(|a: i64, b| a ^ b),
        (Shl, Int) => target.inline(|a: i32, b| a << (b & 31)),
        (Shl, _) => target.inline(|a: i64, b| a << (b & 63)),
        (Shr, Int) => target.inline(|a: i32, b| a >> (b & 31)),
        (Shr, _) => target.inline(|a: i64, b| a >> (b & 63)),
        (UnsignedShr, Int) => target.inline(|a: i32, b| (a.cast_unsigned() >> (b & 31)).cast_signed()),
        (UnsignedShr, _) => target.inline(|a: i64, b| (a.cast_unsigned() >> (b & 63)).cast_signed()),
        (Eq, Double) => target.inline(|a: f64, b| a == b),
        (Eq, _) => target.inline(|a: i64, b| a == b),
        (Ne, Double) => target.inline(|a: f64, b| a != b),
        (Ne, _) => target.inline(|a: i64, b| a != b),
        (Lt, Double) => target.inline(|a: f64, b| a < b),
        (Lt, _) => target.inline(|a: i64, b| a < b),
        (Le, Double) => target.inline(|a: f64, b| a <= b),
        (Le, _) => target.inline(|a: i64, b| a <= b),
        (Math(function), _) => target.call(function),
    }
}

#[inline]
pub fn quotient(a: i64, b: i64) -> i64 {
    if b == 0 { 0 } else { a.wrapping_div(b) }
}

#[inline]
pub fn remainder(a: i64, b: i64) -> i64 {
    a.checked_rem(b).unwrap_or(0)
}

/// Truncates by rounding, which every processor can do on vectors. Half a unit more in the dividend keeps
/// the ratio clear of whole numbers. Dividing by zero gives an infinity, whose low half is zero.
#[inline(always)]
fn quotient_by_doubles(a: i32, b: i32) -> i32 {
    let half = |sign: f64| 0.5f64.copysign(sign);
    let ratio = (f64::from(a) + half(a.into())) / f64::from(b);
    nearest_long(ratio - half(ratio)) as i32
}

#[inline(always)]
fn remainder_by_doubles(a: i32, b: i32) -> i32 {
    let remainder = a.wrapping_sub(quotient_by_doubles(a, b).wrapping_mul(b));
    if b == 0 { 0 } else { remainder }
}

/// `x as i64`, which the compiler would convert one lane at a time.
#[inline(always)]
fn long_by_halves(x: f64) -> i64 {
    let nearest = |x: f64| (x + WHOLE_BIAS) - WHOLE_BIAS;
    let x = if x.is_nan() { 0.0 } else { x.clamp(-TWO_TO_63, TWO_TO_63) };
    let low = x - nearest(x / TWO_TO_32) * TWO_TO_32;
    let rounded = (nearest_long(x / TWO_TO_32) << 32).wrapping_add(nearest_long(low));
    let too_high = ((x > 0.0) & (nearest(low) > low)) | (x == TWO_TO_63);
    let too_low = (x < 0.0) & (nearest(low) < low);
    rounded.wrapping_add(i64::from(too_low) - i64::from(too_high))
}

/// For magnitudes below 2^51.
#[inline(always)]
fn nearest_long(x: f64) -> i64 {
    i64::from_word(x + WHOLE_BIAS).wrapping_sub(i64::from_word(WHOLE_BIAS))
}

/// The two choices differ only on a NaN or on zeros of both signs, and their bits' union is right for either.
#[inline]
fn minimum(a: f64, b: f64) -> f64 {
    let (first, second) = (if a < b { a } else { b }, if b < a { b } else { a });
    f64::from_bits(first.to_bits() | second.to_bits())
}
