//! Numbers with units.

use std::collections::BTreeMap;
use std::fmt;

use deferent_core::{Extent, Label, Object, Value};

/// A whole power of each base unit. A base is its place in the order of printing, and its name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Unit(BTreeMap<(usize, Label), i64>);

impl Unit {
    pub fn base(place: usize, name: Label) -> Self {
        Self([((place, name), 1)].into())
    }

    /// The value's unit, which for a plain number is none.
    pub fn of(value: &Value) -> Self {
        value.downcast::<Quantity>().map(|quantity| quantity.unit.clone()).unwrap_or_default()
    }

    pub fn is_none(&self) -> bool {
        self.0.is_empty()
    }

    /// The unit, for a message.
    pub fn describe(&self) -> String {
        if self.is_none() { "a plain number".to_owned() } else { deferent_core::excerpt(&self.to_string()) }
    }

    /// This unit times `other` to the power `exponent`.
    pub fn times(mut self, other: &Self, exponent: i64) -> Self {
        for (base, power) in &other.0 {
            let total = self.0.entry(base.clone()).or_default();
            *total = total.saturating_add(power.saturating_mul(exponent));
        }
        self.0.retain(|_, power| *power != 0);
        self
    }

    /// The unit whose square this is, if there is one.
    pub fn square_root(&self) -> Option<Self> {
        self.0
            .iter()
            .map(|(base, power)| (power % 2 == 0).then(|| (base.clone(), power / 2)))
            .collect::<Option<_>>()
            .map(Self)
    }

    /// The bases whose powers have this sign, each as often as its power says.
    fn product(&self, sign: i64) -> Option<String> {
        let repeated = self
            .0
            .iter()
            .flat_map(|((_, name), power)| std::iter::repeat_n(&**name, (power * sign).max(0) as usize));
        match &repeated.collect::<Vec<_>>()[..] {
            [] => None,
            [only] => Some((*only).to_owned()),
            several => Some(format!("({})", several.join(" * "))),
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.product(1), self.product(-1)) {
            (above, None) => f.write_str(&above.unwrap_or_default()),
            (above, Some(below)) => write!(f, "{} / {below}", above.as_deref().unwrap_or("1")),
        }
    }
}

/// A double or a complex number, and a unit that is not none.
#[derive(Debug)]
pub(crate) struct Quantity {
    pub number: Value,
    pub unit: Unit,
}

impl Quantity {
    /// The number with the unit, or plain if there is none.
    pub fn of(number: Value, unit: Unit) -> Value {
        if unit.is_none() || !matches!(number, Value::Double(_) | Value::Complex(_)) {
            number
        } else {
            Value::object(Self { number, unit })
        }
    }
}

impl Object for Quantity {
    /// A power prints as a repeated name, so it counts as that long.
    fn extent(&self) -> Extent {
        let printed = self
            .unit
            .0
            .iter()
            .map(|((_, name), power)| (name.len() + 32).saturating_mul(power.unsigned_abs() as usize));
        Extent::flat(printed.fold(size_of::<Self>(), usize::saturating_add))
    }

    fn to_plain(&self) -> Option<Value> {
        Some(self.number.clone())
    }
}
