//! How long a value's text or JSON can be, known before it is written.

use crate::limits::exceeded;
use crate::{Array, Elements, Item, Limits, Result, Value, with_stack};

impl Limits {
    /// Refuses a result whose text could be longer than allowed.
    #[inline]
    pub fn check_output(&self, result: &Value) -> Result<()> {
        if !result.is_inline() && result.output_size() > self.output_size {
            let most = format_args!("{} bytes", self.output_size);
            return Err(exceeded("the result is too large", "output size", most));
        }
        Ok(())
    }
}

impl Item {
    /// The bytes of `count` numbers of this type, if each is as long as one can be.
    pub fn output_size(self, count: usize) -> usize {
        count.saturating_mul(match self {
            Self::Bool | Self::Byte | Self::Short => 8,
            Self::Int | Self::Float => 16,
            Self::Complex => 48,
            _ => 24,
        })
    }
}

impl Array {
    /// The most bytes that its elements take as text.
    pub fn output_size(&self) -> usize {
        match self.elements() {
            Elements::Boxed(parts) => size_of_all(parts),
            numbers => numbers.item().output_size(numbers.len()),
        }
    }
}

impl Value {
    /// The most bytes that it takes as text, or as JSON.
    pub fn output_size(&self) -> usize {
        match self {
            Self::Array(array) => array.output_size(),
            Self::Matrix(matrix) => matrix.cells().output_size(),
            Self::Record(record) => {
                let labels = record.labels().iter().map(|label| size_of_text(label)).sum();
                size_of_all(record.values()).saturating_add(labels)
            }
            Self::Text(text) => size_of_text(text),
            Self::Object(object) => object.output_size(),
            _ if self.is_inline() => self.item().output_size(1),
            _ => self.extent().bytes,
        }
    }
}

/// JSON spells a control character in six bytes, and no language's escape is longer.
fn size_of_text(text: &str) -> usize {
    text.len() + 5 * text.bytes().filter(|&byte| byte < b' ' || byte == b'"' || byte == b'\\').count()
}

fn size_of_all(parts: &[Value]) -> usize {
    with_stack(|| parts.iter().map(Value::output_size).fold(0, usize::saturating_add))
}
