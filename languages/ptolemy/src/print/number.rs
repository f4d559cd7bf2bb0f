//! The spelling of doubles.

use std::cmp::Ordering;

use deferent_core::Complex;

const MOST_DECIMALS: i32 = 13;

/// A positive number as `0.DIGITS` times ten to the power `point`.
struct Decimal {
    digits: Vec<u8>,
    point: i32,
}

impl Decimal {
    /// Reads Rust's `d.ddde±n`.
    fn parse(scientific: &str) -> Self {
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or((scientific, "0"));
        Self {
            digits: mantissa.bytes().filter(u8::is_ascii_digit).collect(),
            point: exponent.parse().unwrap_or(0) + 1,
        }
    }

    /// The fewest digits that identify `x`. Like Java, this takes the best two where one would do: `4.9E-324`.
    fn shortest(x: f64) -> Self {
        let shortest = Self::parse(&format!("{x:e}"));
        if shortest.digits.len() == 1 && !x.is_normal() { Self::parse(&format!("{x:.1e}")) } else { shortest }
    }

    /// Keeps the first `kept` of the shortest digits of `x`.
    fn round(&mut self, kept: usize, x: f64) {
        let rounds_up = match self.digits.get(kept..) {
            None | Some([]) => return,
            Some([b'5']) => self.rounds_up_at_half(x),
            Some(dropped) => dropped[0] >= b'5',
        };
        self.digits.truncate(kept);
        if rounds_up {
            while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(digit) => *digit += 1,
                None => *self = Self { digits: vec![b'1'], point: self.point + 1 },
            }
        }
    }

    /// The exact binary value decides. An exact tie goes to even, but upwards for a whole number.
    fn rounds_up_at_half(&self, x: f64) -> bool {
        let mut exact = Self::parse(&format!("{x:.60e}")).digits;
        while exact.pop_if(|digit| *digit == b'0').is_some() {}
        match exact.cmp(&self.digits) {
            Ordering::Equal => x.fract() == 0.0 || self.digits[self.digits.len() - 2] % 2 == 1,
            order => order.is_gt(),
        }
    }

    /// The digits with the point after `point` of them, and at least one digit on each side.
    fn with_point_at(&self, point: i32) -> String {
        let significant =
            self.digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last as i32 + 1);
        let digit = |place: i32| {
            char::from(*usize::try_from(place).ok().and_then(|place| self.digits.get(place)).unwrap_or(&b'0'))
        };
        let whole = ((point - 1).min(0)..point).map(digit);
        whole.chain(['.']).chain((point..significant.max(point + 1)).map(digit)).collect()
    }
}

fn spell(x: f64, is_plain: bool, most_decimals: Option<i32>) -> String {
    let sign = if x.is_sign_negative() { "-" } else { "" };
    if !x.is_finite() {
        return if x.is_nan() { "NaN".to_owned() } else { format!("{sign}Infinity") };
    }
    let mut decimal = Decimal::shortest(x.abs());
    if let Some(decimals) = most_decimals {
        decimal.round((decimals + if is_plain { decimal.point } else { 1 }) as usize, x.abs());
    }
    if is_plain || x == 0.0 {
        format!("{sign}{}", decimal.with_point_at(decimal.point))
    } else {
        format!("{sign}{}E{}", decimal.with_point_at(1), decimal.point - 1)
    }
}

/// A double as the language prints it: with at most 13 decimals.
pub(crate) fn rounded(x: f64) -> String {
    spell(x, x.abs() > 1e-3 && x.abs() < 1e6, Some(MOST_DECIMALS))
}

/// A double as Java prints it.
pub(crate) fn all_digits(x: f64) -> String {
    spell(x, (1e-3..1e7).contains(&x.abs()), None)
}

pub(crate) fn complex(z: Complex) -> String {
    let (sign, im) = if z.im >= 0.0 { ('+', z.im) } else { ('-', -z.im) };
    format!("{} {sign} {}i", all_digits(z.re), all_digits(im))
}
