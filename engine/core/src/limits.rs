//! The bounds on what one evaluation may use.

use crate::{Array, Elements, Error, ErrorKind, Item, Result, Value, with_stack};

/// The bounds on what one evaluation may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The length of one expression, in bytes; at most `u32::MAX`.
    pub source_size: usize,
    /// How deep expressions and values may nest; at most [`Limits::DEEPEST`].
    pub nesting: usize,
    /// How many function calls may be in progress.
    pub call_depth: usize,
    /// The work of one evaluation. A step is roughly one operation on one number.
    pub steps: u64,
    /// The bytes that the variables and one evaluation's values may take together.
    pub memory: usize,
    /// The bytes that one result could take as text.
    pub output_size: usize,
    /// How long one evaluation may take.
    pub time: Option<std::time::Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            source_size: 64 << 20,
            nesting: 500,
            call_depth: 20_000,
            steps: 1_000_000_000,
            memory: 1 << 30,
            output_size: 512 << 20,
            time: None,
        }
    }
}

impl Limits {
    /// The ceiling on nesting. Dropping a value recurses, and must fit on any thread's stack.
    pub const DEEPEST: usize = 2000;

    /// Refuses a text that is longer than allowed.
    pub fn check_source(&self, source: &str) -> Result<()> {
        let most = self.source_size.min(u32::MAX as usize);
        if source.len() > most {
            Err(exceeded("the expression is too long", "source size", most))
        } else {
            Ok(())
        }
    }

    /// Refuses a result whose text could be longer than allowed.
    #[inline]
    pub fn check_output(&self, result: &Value) -> Result<()> {
        const MOST_CHARACTERS_PER_BYTE: usize = 8;
        if result.extent().bytes > self.output_size / MOST_CHARACTERS_PER_BYTE
            && printed_size(result) > self.output_size
        {
            return Err(exceeded(
                "the result is too large",
                "output size",
                format_args!("{} bytes", self.output_size),
            ));
        }
        Ok(())
    }

    /// Refuses an expression or a value that is `depth` deep, if that is deeper than allowed.
    #[inline]
    pub fn check_nesting(&self, depth: usize) -> Result<()> {
        let most = self.nesting.min(Self::DEEPEST);
        if depth > most { Err(exceeded("this is nested too deeply", "nesting", most)) } else { Ok(()) }
    }
}

/// The size of a value's text, if each number in it is as long as one of its type can be.
fn printed_size(value: &Value) -> usize {
    let width = |item| match item {
        Item::Bool | Item::Byte | Item::Short => 8,
        Item::Int | Item::Float => 16,
        Item::Complex => 48,
        _ => 24,
    };
    let sum = |parts: &[Value]| with_stack(|| parts.iter().map(printed_size).fold(0, usize::saturating_add));
    let of_array = |array: &Array| match array.elements() {
        Elements::Boxed(parts) => sum(parts),
        numbers => numbers.len().saturating_mul(width(numbers.item())),
    };
    match value {
        Value::Array(array) => of_array(array),
        Value::Matrix(matrix) => of_array(matrix.cells()),
        Value::Record(record) => {
            sum(record.values()).saturating_add(record.labels().iter().map(|label| label.len()).sum())
        }
        Value::Object(object) => object.numbers().map_or(object.extent().bytes.saturating_mul(2), of_array),
        _ if value.is_inline() => width(value.item()),
        _ => value.extent().bytes,
    }
}

#[cold]
pub(crate) fn exceeded(what: &str, limit: &str, value: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Limit, format!("{what}: the {limit} limit is {value}"))
}
