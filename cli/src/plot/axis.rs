//! An axis: its range, where a number lies on it, and its ticks.

use unicode_width::UnicodeWidthStr;

/// From 1e-18 to 1e12.
const PREFIXES: [&str; 11] = ["a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T"];

/// A range narrower than this part of its numbers is rounding noise, and is drawn as a constant.
const RESOLUTION: f64 = 1e-13;

/// The narrowest range whose ticks are still told apart.
const LEAST_SPAN: f64 = 1e-320;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Spacing {
    #[default]
    Linear,
    /// Linear, with ticks only at whole numbers.
    Whole,
    Logarithmic,
}

impl Spacing {
    pub fn apply(self, x: f64) -> f64 {
        if self == Self::Logarithmic { x.log10() } else { x }
    }
}

pub struct Axis {
    low: f64,
    high: f64,
    spacing: Spacing,
    unit: String,
}

pub struct Tick {
    /// From 0 to 1.
    pub place: f64,
    pub label: String,
}

/// The double nearest to `digits` times ten to the `exponent`, at any exponent.
fn decimal(digits: i64, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN)
}

fn decade(x: f64) -> i32 {
    x.log10().floor() as i32
}

impl Axis {
    /// The axis that spans these finite numbers.
    pub fn over(numbers: impl Iterator<Item = f64>, spacing: Spacing, unit: &str) -> Self {
        let range = numbers.map(|x| (x, x)).reduce(|(low, high), (x, _)| (low.min(x), high.max(x)));
        let (low, high) = range.unwrap_or((1.0, 1.0));
        let axis = Self { low, high, spacing, unit: unit.to_owned() };
        let size = axis.size();
        if high - low > (size * RESOLUTION).max(LEAST_SPAN) {
            return axis;
        }
        axis.widened(if size < 10.0 * LEAST_SPAN || spacing == Spacing::Whole { 1.0 } else { size / 10.0 })
    }

    /// With some air beyond the extremes.
    pub fn with_margin(self) -> Self {
        let margin = self.high / 20.0 - self.low / 20.0;
        self.widened(margin)
    }

    fn widened(self, by: f64) -> Self {
        Self { low: (self.low - by).max(f64::MIN), high: (self.high + by).min(f64::MAX), ..self }
    }

    fn size(&self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// Where a number lies, from 0 to 1.
    pub fn place(&self, x: f64) -> f64 {
        let [x, low, high] = [x, self.low, self.high].map(|x| self.spacing.apply(x));
        let shrink = if (high - low).is_finite() { 1.0 } else { 0.5 };
        let place = (x * shrink - low * shrink) / (high * shrink - low * shrink);
        if place.is_nan() { 0.5 } else { place.clamp(0.0, 1.0) }
    }

    /// Ticks at round numbers, with about this many steps between them at most.
    pub fn ticks(&self, steps: usize) -> Vec<Tick> {
        let is_wide = self.spacing == Spacing::Logarithmic && self.high / self.low >= 10.0;
        if is_wide { self.decade_ticks(steps) } else { self.even_ticks(steps) }
    }

    /// As many ticks as have room for their labels, side by side in this many columns.
    pub fn ticks_across(&self, columns: usize) -> Vec<Tick> {
        let has_room = |pair: &[Tick]| {
            let widest = pair[0].label.width().max(pair[1].label.width());
            (pair[1].place - pair[0].place) * columns as f64 >= (widest + 3) as f64
        };
        let mut choices = (1..=10).rev().map(|steps| self.ticks(steps));
        choices.find(|ticks| ticks.windows(2).all(has_room)).unwrap_or_default()
    }

    /// The places of the lines within the decades of a logarithmic axis, unless they would crowd it.
    pub fn minor_places(&self) -> Vec<f64> {
        if self.spacing != Spacing::Logarithmic || !(10.0..1e12).contains(&(self.high / self.low)) {
            return Vec::new();
        }
        self.multiples(&[2, 3, 4, 5, 6, 7, 8, 9], 1).into_iter().map(|tick| tick.place).collect()
    }

    fn even_ticks(&self, steps: usize) -> Vec<Tick> {
        let steps = steps.max(2) as f64;
        let least = if self.spacing == Spacing::Whole { 1.0 } else { LEAST_SPAN / 10.0 };
        let rough = (self.high / steps - self.low / steps).clamp(least, 1e308);
        let exponent = decade(rough);
        let round = [1, 2, 5].into_iter().find(|&digit| decimal(digit, exponent) >= rough * 0.999);
        let (digit, exponent) = round.map_or((1, exponent + 1), |digit| (digit, exponent));
        let step = decimal(digit, exponent);
        let multiples = (self.low / step).floor() as i64..=(self.high / step).ceil() as i64;
        // One prefix serves the whole axis, and `0.5` reads better than `500m`.
        let power = if (0.1..1.0).contains(&self.size()) { 0 } else { decade(self.size()).div_euclid(3) * 3 };
        multiples.filter_map(|multiple| self.tick(multiple * digit, exponent, power)).collect()
    }

    fn decade_ticks(&self, steps: usize) -> Vec<Tick> {
        let decades = self.high.log10() - self.low.log10();
        let digits: &[i64] = if decades * 4.0 <= steps as f64 { &[1, 2, 5] } else { &[1] };
        self.multiples(digits, (decades / steps as f64).ceil().max(1.0) as i32)
    }

    /// Ticks at these multiples of every `stride`th power of ten.
    fn multiples(&self, digits: &[i64], stride: i32) -> Vec<Tick> {
        let exponents = (decade(self.low)..=decade(self.high) + 1).filter(|exponent| exponent % stride == 0);
        let pairs = exponents.flat_map(|exponent| digits.iter().map(move |&digit| (digit, exponent)));
        pairs.filter_map(|(digit, exponent)| self.tick(digit, exponent, exponent.div_euclid(3) * 3)).collect()
    }

    /// The tick at `digits` times ten to the `exponent`, if that is on the axis. Its label counts in tens to the `power`.
    fn tick(&self, digits: i64, exponent: i32, power: i32) -> Option<Tick> {
        let x = decimal(digits, exponent);
        // A sweep's last point often falls short of its round number by a rounding error.
        let slack = (self.high / 1e9 - self.low / 1e9).min(x.abs() / 1e9);
        let decimals = (power - exponent).max(0) as usize;
        (x.is_finite() && x >= self.low - slack && x <= self.high + slack).then(|| Tick {
            place: self.place(x),
            label: match digits {
                0 => format!("0{}", self.suffix(0)),
                _ => format!("{:.decimals$}{}", decimal(digits, exponent - power), self.suffix(power)),
            },
        })
    }

    fn suffix(&self, power: i32) -> String {
        let unit = &self.unit;
        // In `mV²` the prefix would be squared too.
        let takes_prefix = power == 0 || unit.chars().all(|c| c.is_alphabetic() || c == '/');
        let prefix = usize::try_from(power / 3 + 6).ok().and_then(|index| PREFIXES.get(index));
        match (prefix.filter(|_| takes_prefix), unit.is_empty()) {
            (Some(prefix), true) => (*prefix).to_owned(),
            (Some(prefix), false) => format!(" {prefix}{unit}"),
            (None, true) => format!("e{power}"),
            (None, false) => format!("e{power} {unit}"),
        }
    }
}
