//! Tokens.

use deferent_core::{BinaryOp, Value};

#[derive(Clone, Debug)]
pub(crate) enum Token {
    /// It has no value yet, since a `-` in front of it is part of the literal.
    Integer(Integer),
    Literal(Value),
    Name,
    Function,
    Infix(BinaryOp, u8),
    /// Punctuation, or a prefix operator.
    Mark(&'static str),
    End,
}

/// An integer literal, before its sign is known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Integer {
    pub(super) magnitude: u64,
    pub(super) suffix: Suffix,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Suffix {
    None,
    Long,
    Short,
    Byte,
}

impl Integer {
    pub fn value(self, is_negative: bool) -> Result<Value, &'static str> {
        let signed = if is_negative { -i128::from(self.magnitude) } else { self.magnitude.into() };
        let long = i64::try_from(signed).map_err(|_| TOO_LARGE)?;
        Ok(match self.suffix {
            Suffix::None => i32::try_from(long).map_or(Value::Long(long), Value::Int),
            Suffix::Long => Value::Long(long),
            Suffix::Short => {
                Value::Short(long.try_into().map_err(|_| "this number is too large for a short")?)
            }
            Suffix::Byte => Value::Byte(long as u8),
        })
    }
}

pub(super) const TOO_LARGE: &str = "this number is too large for a long";
