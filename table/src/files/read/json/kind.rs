//! What kind of values a key has, worked out from a sample.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::syntax::{is_number, items, members, non_finite};

/// Values that are nested deeper stay JSON text. Readers of Arrow and Parquet have limits of their own.
const DEEPEST: usize = 16;

/// A nested object with more keys is a map rather than a record, and stays JSON text.
const MOST_NESTED_KEYS: usize = 256;

/// The most digits that a 128-bit decimal holds.
pub const WIDE_DIGITS: u8 = 38;

#[derive(Clone, Default)]
pub enum Kind {
    /// Only nulls so far.
    #[default]
    Unknown,
    Boolean,
    Number(Number),
    /// Only `"NaN"` and the like so far, which may stand among numbers or among strings.
    NonFinite,
    Text,
    List(Box<Kind>),
    Object(Keys),
    /// Values that no one type holds.
    Json,
}

/// From the narrowest to the widest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Number {
    Long,
    /// Whole, but beyond 64 bits.
    Wide,
    Real,
}

impl Kind {
    /// The kind of a value, with nothing said of what is within it.
    fn of(value: &str) -> Self {
        match value.as_bytes()[0] {
            b'n' => Self::Unknown,
            b't' | b'f' => Self::Boolean,
            b'[' => Self::List(Box::default()),
            b'{' => Self::Object(Keys::default()),
            b'"' if non_finite(value).is_some() => Self::NonFinite,
            b'"' => Self::Text,
            _ if value.parse::<i64>().is_ok() => Self::Number(Number::Long),
            _ if value.len() <= WIDE_DIGITS.into() && value.parse::<i128>().is_ok() => {
                Self::Number(Number::Wide)
            }
            _ => Self::Number(Number::Real),
        }
    }

    /// Widens the kind to take in a value. In a column, the first kind stands; within a value, a mix is JSON.
    pub fn learn(&mut self, value: &str, depth: usize) {
        match (&mut *self, Self::of(value)) {
            (Self::Json, _) | (_, Self::Unknown) => {}
            (_, Self::List(_) | Self::Object(_)) if depth == DEEPEST => *self = Self::Json,
            (Self::Unknown, first) => {
                *self = first;
                self.learn(value, depth);
            }
            (Self::Number(known), Self::Number(new)) => *known = new.max(*known),
            (Self::Number(_), Self::NonFinite) | (Self::NonFinite, Self::Number(_)) => {
                *self = Self::Number(Number::Real);
            }
            (Self::NonFinite, Self::Text) => *self = Self::Text,
            (Self::List(item), Self::List(_)) => items(value).for_each(|value| item.learn(value, depth + 1)),
            (Self::Object(keys), Self::Object(_)) => {
                keys.learn(value, depth + 1);
                if keys.list.len() > MOST_NESTED_KEYS {
                    *self = Self::Json;
                }
            }
            (known, _) if depth > 0 && !known.admits(value) => *self = Self::Json,
            _ => {}
        }
    }

    /// Whether a value that is not null is of this kind, whatever is within it.
    pub fn admits(&self, value: &str) -> bool {
        match self {
            Self::Unknown | Self::Json => true,
            Self::Boolean => value.starts_with(['t', 'f']),
            Self::Number(_) => is_number(value) || non_finite(value).is_some(),
            Self::NonFinite | Self::Text => value.starts_with('"'),
            Self::List(_) => value.starts_with('['),
            Self::Object(_) => value.starts_with('{'),
        }
    }

    pub fn plural(&self) -> &'static str {
        match self {
            Self::Unknown => "only nulls",
            Self::Boolean => "booleans",
            Self::Number(Number::Real) => "numbers",
            Self::Number(_) => "whole numbers",
            Self::NonFinite | Self::Text => "strings",
            Self::List(_) => "lists",
            Self::Object(_) => "objects",
            Self::Json => "values of any kind",
        }
    }
}

/// The keys of objects, in the order of their first appearance.
#[derive(Clone, Default)]
pub struct Keys {
    pub list: Vec<(String, Kind)>,
    positions: FxHashMap<String, usize>,
}

/// What is wrong with a key.
pub enum Stray<'a> {
    Unknown(Cow<'a, str>),
    Repeated(Cow<'a, str>),
}

impl Keys {
    pub fn learn(&mut self, object: &str, depth: usize) {
        for (guess, (key, value)) in members(object).enumerate() {
            let position = self.position(&key, guess).unwrap_or_else(|| {
                self.positions.insert(key.to_string(), self.list.len());
                self.list.push((key.into_owned(), Kind::Unknown));
                self.list.len() - 1
            });
            self.list[position].1.learn(value, depth);
        }
    }

    /// How many cells an object takes, with those of the objects within it, even if it is null.
    pub fn width(&self) -> usize {
        let cells = |kind: &Kind| if let Kind::Object(keys) = kind { keys.width().max(1) } else { 1 };
        self.list.iter().map(|(_, kind)| cells(kind)).sum()
    }

    /// Most objects have their keys in one order, which saves hashing them.
    fn position(&self, key: &str, guess: usize) -> Option<usize> {
        match self.list.get(guess) {
            Some((known, _)) if known == key => Some(guess),
            _ => self.positions.get(key).copied(),
        }
    }

    /// The values of each key, in a column with a cell for each object.
    pub fn split<'a>(
        &self,
        objects: &[Option<&'a str>],
        mut report: impl FnMut(usize, Stray<'a>),
    ) -> Vec<Vec<Option<&'a str>>> {
        let mut columns = vec![vec![None; objects.len()]; self.list.len()];
        for (row, object) in objects.iter().enumerate() {
            for (guess, (key, value)) in object.iter().flat_map(|object| members(object)).enumerate() {
                match self.position(&key, guess).map(|position| &mut columns[position][row]) {
                    Some(cell @ None) => *cell = not_null(value),
                    Some(_) => report(row, Stray::Repeated(key)),
                    None => report(row, Stray::Unknown(key)),
                }
            }
        }
        columns
    }
}

pub fn not_null(value: &str) -> Option<&str> {
    (value != "null").then_some(value)
}
