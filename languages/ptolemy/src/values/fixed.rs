//! Signed fixed-point numbers of any width. Arithmetic is exact and grows; it never wraps.

use std::cmp::Ordering;
use std::fmt;

use deferent_core::{BinaryOp, Context, Error, Extent, Footprint, Object, Result, Value};
use num_bigint::BigInt;
use num_traits::{Float, Signed, ToPrimitive, Zero};

use crate::checks::division_by_zero;
use crate::types::Precision;

#[derive(Clone, Debug)]
pub(crate) struct Fixed {
    /// The number, in units of its last bit.
    units: BigInt,
    precision: Precision,
    /// Whether this is the constant `fixedpoint`, whose type has no precision.
    pub stands_for_any: bool,
    _footprint: Footprint,
}

/// Charges for making a number. The cost is that of printing it, which is the dearest thing to do.
fn charge(cx: &mut Context, precision: Precision) -> Result<()> {
    let words =
        (precision.integer_bits.unsigned_abs() + precision.fraction_bits().unsigned_abs()) as usize / 64;
    cx.charge(words.saturating_mul(words))
}

/// `units` times two to the power `by`, rounded with ties upwards.
fn shifted(units: &BigInt, by: i64) -> BigInt {
    if by >= 0 { units << by } else { ((units >> (-by - 1)) + 1) >> 1 }
}

impl Fixed {
    fn new(units: BigInt, precision: Precision) -> Self {
        Self {
            _footprint: Footprint::new(size_of::<Self>() + units.bits() as usize / 8),
            units,
            precision,
            stands_for_any: false,
        }
    }

    fn saturated(units: BigInt, precision: Precision) -> Self {
        let bound = BigInt::from(1) << (precision.bits - 1);
        Self::new(units.clamp(-&bound, bound - 1), precision)
    }

    /// The zero that the constant `fixedpoint` is.
    pub fn type_constant() -> Self {
        Self { stands_for_any: true, ..Self::new(BigInt::ZERO, Precision { bits: 2, integer_bits: 2 }) }
    }

    /// The nearest number of this precision, saturating.
    pub fn from_f64(cx: &mut Context, x: f64, precision: Precision) -> Result<Self> {
        if precision.bits < 1 {
            return Err(Error::bad_value(format!(
                "a fixed-point number needs at least 1 bit, not {}",
                precision.bits
            )));
        }
        if !x.is_finite() {
            return Err(Error::bad_value("a fixed-point number cannot be infinite or NaN"));
        }
        charge(cx, precision)?;
        let (mantissa, exponent, sign) = x.integer_decode();
        let units =
            shifted(&(BigInt::from(mantissa) * sign), i64::from(exponent) + precision.fraction_bits());
        Ok(Self::saturated(units, precision))
    }

    /// A whole number, in as few bits as it needs.
    pub fn from_integer(n: i64) -> Self {
        Self::narrowest(n.into(), 0)
    }

    fn narrowest(units: BigInt, fraction_bits: i64) -> Self {
        let bits = if units.is_negative() { (!&units).bits() } else { units.bits() } as i64 + 1;
        Self::new(units, Precision { bits, integer_bits: bits - fraction_bits })
    }

    pub fn precision(&self) -> Precision {
        self.precision
    }

    fn units_with(&self, fraction_bits: i64) -> BigInt {
        shifted(&self.units, fraction_bits - self.precision.fraction_bits())
    }

    pub fn rounded_to(&self, cx: &mut Context, precision: Precision) -> Result<Self> {
        charge(cx, precision)?;
        Ok(Self::saturated(self.units_with(precision.fraction_bits()), precision))
    }

    /// The result of `+`, `-`, `*` or `/`; `None` for any other operator.
    pub fn arithmetic(&self, cx: &mut Context, op: BinaryOp, other: &Self) -> Result<Option<Self>> {
        let Some(precision) = self.precision.grown(op, other.precision) else { return Ok(None) };
        charge(cx, precision)?;
        let fraction_bits = precision.fraction_bits();
        let units = match op {
            BinaryOp::Add => self.units_with(fraction_bits) + other.units_with(fraction_bits),
            BinaryOp::Subtract => self.units_with(fraction_bits) - other.units_with(fraction_bits),
            BinaryOp::Multiply => &self.units * &other.units,
            _ if other.units.is_zero() => return Err(division_by_zero()),
            _ => rounded_quotient(&self.units << other.precision.bits, &other.units),
        };
        Ok(Some(Self::saturated(units, precision)))
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let fraction_bits = self.precision.widest(other.precision).fraction_bits();
        self.units_with(fraction_bits).cmp(&other.units_with(fraction_bits))
    }

    /// The absolute value, which for the lowest number takes one more bit.
    pub fn absolute(&self) -> Self {
        let needed = Self::narrowest(self.units.abs(), self.precision.fraction_bits());
        Self::new(needed.units, needed.precision.widest(self.precision))
    }

    /// The same number in as few bits as hold it.
    pub fn minimised(&self) -> Self {
        let spare = self.units.trailing_zeros().map_or(self.precision.fraction_bits(), |zeros| zeros as i64);
        Self::narrowest(shifted(&self.units, -spare), self.precision.fraction_bits() - spare)
    }

    pub fn to_f64(&self) -> f64 {
        let dropped = (self.units.bits() as i64 - 512).max(0);
        let exponent = (dropped - self.precision.fraction_bits()).clamp(i32::MIN.into(), i32::MAX.into());
        libm::scalbn(shifted(&self.units, -dropped).to_f64().unwrap_or(f64::NAN), exponent as i32)
    }

    pub fn units(&self) -> &BigInt {
        &self.units
    }

    /// The whole part in binary, rounded down, and then the bits of the fraction.
    pub fn to_bit_string(&self) -> String {
        let Ok(width @ 1..) = usize::try_from(self.precision.fraction_bits()) else {
            return format!("{:b}", self.units_with(0));
        };
        let whole = &self.units >> width;
        format!("{whole:b}.{}", zero_padded(&format!("{:b}", &self.units - (&whole << width)), width))
    }

    /// The exact decimal, with an exponent below 1e-6.
    pub fn to_decimal(&self) -> String {
        let Ok(places @ 1..) = usize::try_from(self.precision.fraction_bits()) else {
            return self.units_with(0).to_string();
        };
        let sign = if self.units.is_negative() { "-" } else { "" };
        let digits = (self.units.abs() * num_traits::pow(BigInt::from(5), places)).to_string();
        let exponent = digits.len() as i64 - 1 - places as i64;
        let with_point = |digits: &str, at: usize| {
            let fraction = digits[at..].trim_end_matches('0');
            format!("{sign}{}.{}", &digits[..at], if fraction.is_empty() { "0" } else { fraction })
        };
        if exponent < -6 && !self.units.is_zero() {
            return format!("{}E{exponent}", with_point(&digits, 1));
        }
        let digits = zero_padded(&digits, places + 1);
        with_point(&digits, digits.len() - places)
    }
}

fn zero_padded(digits: &str, width: usize) -> String {
    "0".repeat(width.saturating_sub(digits.len())) + digits
}

/// The nearest whole quotient, ties upwards.
fn rounded_quotient(dividend: BigInt, divisor: &BigInt) -> BigInt {
    let (numerator, denominator): (BigInt, BigInt) =
        (dividend * divisor.signum() * 2 + divisor.abs(), divisor.abs() * 2);
    num_traits::Euclid::div_euclid(&numerator, &denominator)
}

impl fmt::Display for Fixed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "fix({},{},{})", self.to_decimal(), self.precision.bits, self.precision.integer_bits)
    }
}

impl Object for Fixed {
    fn extent(&self) -> Extent {
        let Precision { integer_bits, .. } = self.precision;
        Extent::flat(
            size_of::<Self>()
                + (integer_bits.unsigned_abs() + self.precision.fraction_bits().unsigned_abs()) as usize,
        )
    }

    fn to_plain(&self) -> Option<Value> {
        Some(self.to_f64().into())
    }
}

impl From<Fixed> for Value {
    fn from(fixed: Fixed) -> Self {
        Self::object(fixed)
    }
}
