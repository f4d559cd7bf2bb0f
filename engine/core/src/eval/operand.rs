//! What one node gives to its parent.

use std::sync::Arc;

use crate::{Array, BinaryOp, Closure, Elements, Error, Record, Result, Span, Text, Value};

/// A `Result<Value>` in two words, so that it is returned in registers. Through memory, a number that was just
/// written field by field stalls the wider loads that copy it, and that costs several times more than most operations.
pub enum Operand {
    False,
    True,
    Int(i64),
    Long(i64),
    /// Its bits.
    Double(u64),
    Text(Text),
    Array(Arc<Array>),
    Record(Arc<Record>),
    Function(Arc<Closure>),
    Other(Box<Value>),
    Failure(Error),
}

impl Operand {
    #[inline(always)]
    pub fn truth(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }

    #[inline(always)]
    pub fn copy_of(value: &Value) -> Self {
        match *value {
            Value::Int(n) => Self::Int(n.into()),
            Value::Double(x) => Self::Double(x.to_bits()),
            _ => Self::copy_of_any(value),
        }
    }

    fn copy_of_any(value: &Value) -> Self {
        match value {
            Value::Text(text) => Self::Text(text.clone()),
            Value::Array(array) => Self::Array(array.clone()),
            Value::Record(record) => Self::Record(record.clone()),
            Value::Function(function) => Self::Function(function.clone()),
            _ => value.clone().into(),
        }
    }

    #[inline(always)]
    pub fn element(elements: &Elements, index: usize) -> Self {
        match elements {
            Elements::Int(ns) => Self::Int(ns[index].into()),
            Elements::Double(xs) => Self::Double(xs[index].to_bits()),
            Elements::Boxed(values) => Self::copy_of(&values[index]),
            _ => elements.get(index).unwrap_or_default().into(),
        }
    }

    /// The value, moved out unless it is a number.
    #[inline(always)]
    pub fn taken_from(value: &mut Value) -> Self {
        match *value {
            Value::Int(n) => Self::Int(n.into()),
            Value::Double(x) => Self::Double(x.to_bits()),
            _ => Self::taken_from_any(value),
        }
    }

    fn taken_from_any(value: &mut Value) -> Self {
        value.take().into()
    }

    #[inline(always)]
    pub fn is_failure(&self) -> bool {
        matches!(self, Self::Failure(_))
    }

    /// Whether it could be, or be pending as, a column for the kernel.
    #[inline(always)]
    pub fn may_be_large(&self) -> bool {
        matches!(self, Self::Array(_) | Self::Other(_))
    }

    #[inline(always)]
    pub fn into_result(self) -> Result<Value> {
        let mut value = Value::Nil;
        self.store(&mut value).map(|()| value)
    }

    /// Writes the value straight into a slot that holds nil.
    #[inline(always)]
    pub fn store(self, slot: &mut Value) -> Result<()> {
        let mut put = |value| std::mem::forget(std::mem::replace(slot, value));
        match self {
            Self::False => put(Value::Bool(false)),
            Self::True => put(Value::Bool(true)),
            Self::Int(n) => put(Value::Int(n as i32)),
            Self::Long(n) => put(Value::Long(n)),
            Self::Double(bits) => put(Value::Double(f64::from_bits(bits))),
            Self::Text(text) => put(Value::Text(text)),
            Self::Array(array) => put(Value::Array(array)),
            Self::Record(record) => put(Value::Record(record)),
            Self::Function(function) => put(Value::Function(function)),
            Self::Other(value) => put(*value),
            Self::Failure(error) => return Err(error),
        }
        Ok(())
    }

    #[cold]
    pub fn failure(error: Error, span: Span) -> Self {
        Self::Failure(error.at(span))
    }

    /// An operator on two ints or on two doubles, where nothing can go wrong.
    #[inline(always)]
    pub fn usual(op: BinaryOp, left: &Self, right: &Self) -> Option<Self> {
        use BinaryOp::*;
        Some(match (left, right) {
            (&Self::Int(a), &Self::Int(b)) => {
                let (a, b) = (a as i32, b as i32);
                Self::Int(i64::from(match op {
                    Add => a.wrapping_add(b),
                    Subtract => a.wrapping_sub(b),
                    Multiply => a.wrapping_mul(b),
                    Divide => a.checked_div(b)?,
                    Remainder => a.checked_rem(b)?,
                    _ => return Self::compared(op, a, b),
                }))
            }
            (&Self::Double(a), &Self::Double(b)) => {
                let (a, b) = (f64::from_bits(a), f64::from_bits(b));
                Self::Double(f64::to_bits(match op {
                    Add => a + b,
                    Subtract => a - b,
                    Multiply => a * b,
                    Divide => a / b,
                    _ => return Self::compared(op, a, b),
                }))
            }
            _ => return None,
        })
    }

    #[inline(always)]
    fn compared<T: PartialOrd>(op: BinaryOp, a: T, b: T) -> Option<Self> {
        use BinaryOp::*;
        Some(Self::truth(match op {
            Equal => a == b,
            NotEqual => a != b,
            Less => a < b,
            LessOrEqual => a <= b,
            Greater => a > b,
            GreaterOrEqual => a >= b,
            _ => return None,
        }))
    }
}

impl BinaryOp {
    /// What the evaluator itself makes of this operator, in a language that
    /// [has the usual numbers](crate::Language::has_usual_numbers).
    #[inline]
    pub fn on_usual_numbers(self, left: &Value, right: &Value) -> Option<Value> {
        let number = |value: &Value| {
            matches!(value, Value::Int(_) | Value::Double(_)).then(|| Operand::copy_of(value))
        };
        Operand::usual(self, &number(left)?, &number(right)?)?.into_result().ok()
    }
}

impl From<Value> for Operand {
    #[inline(always)]
    fn from(value: Value) -> Self {
        match value {
            Value::Bool(holds) => Self::truth(holds),
            Value::Int(n) => Self::Int(n.into()),
            Value::Long(n) => Self::Long(n),
            Value::Double(x) => Self::Double(x.to_bits()),
            Value::Text(text) => Self::Text(text),
            Value::Array(array) => Self::Array(array),
            Value::Record(record) => Self::Record(record),
            Value::Function(function) => Self::Function(function),
            other => Self::Other(Box::new(other)),
        }
    }
}

impl From<Result<Value>> for Operand {
    #[inline(always)]
    fn from(result: Result<Value>) -> Self {
        match result {
            Ok(value) => value.into(),
            Err(error) => Self::Failure(error),
        }
    }
}
