//! How long a value's text can be, known before it is printed.

use crate::limits::exceeded;
use crate::{Array, Elements, Item, Limits, Result, Value, with_stack};

impl Limits {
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
