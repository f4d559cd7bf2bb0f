//! Units. They are carried along and printed, but never change a number or cause an error.

use std::fmt;

/// Whole powers of the second, the volt, the ampere, the metre and the degree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Unit([i8; 5]);

/// Each unit that has a symbol, and the word for it in rawfiles. Of two symbols that start alike, the longer comes first.
const NAMED: [(&str, &str, Unit); 13] = [
    ("Si", "conductance", Unit([0, -1, 1, 0, 0])),
    ("S", "time", Unit([1, 0, 0, 0, 0])),
    ("Hz", "frequency", Unit([-1, 0, 0, 0, 0])),
    ("H", "inductance", Unit([1, 1, -1, 0, 0])),
    ("V", "voltage", Unit([0, 1, 0, 0, 0])),
    ("A", "current", Unit([0, 0, 1, 0, 0])),
    ("Cl", "charge", Unit([1, 0, 1, 0, 0])),
    ("C", "temperature", Unit([0, 0, 0, 0, 1])),
    ("Wb", "flux", Unit([1, 1, 0, 0, 0])),
    ("W", "power", Unit([0, 1, 1, 0, 0])),
    ("F", "capacitance", Unit([1, -1, 1, 0, 0])),
    ("O", "resistance", Unit([0, 1, -1, 0, 0])),
    ("M", "length", Unit([0, 0, 0, 1, 0])),
];

const BASES: [&str; 5] = ["S", "V", "A", "M", "C"];

impl Unit {
    pub const NONE: Self = Self([0; 5]);

    /// Reads a word such as `voltage`, or symbols such as `V_S` and `V2`, in any case.
    pub fn parse(text: &str) -> Option<Self> {
        let word = text.rsplit('_').next().unwrap_or(text);
        if let Some(&(.., unit)) = NAMED.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(word)) {
            return Some(unit);
        }
        Self::of_symbols(text)
    }

    pub fn of_symbols(text: &str) -> Option<Self> {
        let (above, below) = text.split_once('_').unwrap_or((text, ""));
        Some(Self::product(above)?.over(Self::product(below)?))
    }

    fn product(mut text: &str) -> Option<Self> {
        let mut product = Self::NONE;
        while let Some(rest) = Some(text.trim_start_matches('#')).filter(|rest| !rest.is_empty()) {
            let (symbol, _, unit) = NAMED.iter().find(|(symbol, ..)| {
                rest.get(..symbol.len()).is_some_and(|start| start.eq_ignore_ascii_case(symbol))
            })?;
            text = rest[symbol.len()..].trim_start_matches(|c: char| c.is_ascii_digit());
            let power = &rest[symbol.len()..rest.len() - text.len()];
            product = product.with(*unit, if power.is_empty() { 1 } else { power.parse().ok()? });
        }
        Some(product)
    }

    fn with(self, other: Self, power: i8) -> Self {
        Self(std::array::from_fn(|base| self.0[base].saturating_add(other.0[base].saturating_mul(power))))
    }

    pub fn times(self, other: Self) -> Self {
        self.with(other, 1)
    }

    pub fn over(self, other: Self) -> Self {
        self.with(other, -1)
    }

    /// The type that a rawfile gives it, in a word that ngspice knows.
    pub fn kind(self) -> &'static str {
        let named = NAMED.iter().find(|&&(.., unit)| unit == self).map(|&(_, word, _)| word);
        named.filter(|word| ["time", "frequency", "voltage", "current"].contains(word)).unwrap_or("notype")
    }

    /// The symbols of the bases whose powers have this sign.
    fn side(self, sign: i16) -> String {
        let powers = self.0.map(|power| (i16::from(power) * sign).max(0));
        let symbol = |(base, power): (&str, i16)| {
            if power > 1 { format!("{base}{power}") } else { base.repeat(power as usize) }
        };
        let named = NAMED.iter().find(|(.., unit)| unit.0.map(i16::from) == powers);
        named.map_or_else(
            || BASES.into_iter().zip(powers).map(symbol).collect(),
            |(symbol, ..)| (*symbol).to_owned(),
        )
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (NAMED.iter().find(|(.., unit)| unit == self), self.side(-1)) {
            (Some((symbol, ..)), _) => f.write_str(symbol),
            (None, below) if below.is_empty() => f.write_str(&self.side(1)),
            (None, below) => write!(f, "{}_{below}", self.side(1)),
        }
    }
}
