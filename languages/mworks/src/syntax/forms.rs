//! The syntax that the shared tree leaves to the language, and what it evaluates to.

use deferent_core::kernel::{Builder, Reg, Type};
use deferent_core::{Array, Context, Form, Result, Value};

use crate::convert::{to_boolean, to_float, to_integer};
use crate::dictionary::charge_for_key;
use crate::range::{bundle, range, spread};
use crate::{Dictionary, element, print};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cast {
    Boolean,
    Integer,
    Float,
    Text,
}

impl Cast {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "bool" => Some(Self::Boolean),
            "int" | "integer" | "long" | "short" | "char" | "byte" | "word" | "dword" | "qword" => {
                Some(Self::Integer)
            }
            "float" | "double" => Some(Self::Float),
            "string" => Some(Self::Text),
            _ => None,
        }
    }

    pub fn apply(self, cx: &mut Context, value: &Value) -> Result<Value> {
        cx.charge_for_reading(value)?;
        Ok(match self {
            Self::Boolean => to_boolean(cx, value).into(),
            Self::Integer => to_integer(cx, value).into(),
            Self::Float => to_float(cx, value).into(),
            Self::Text => cx.charge_for_printing(value).map(|()| print::to_string(value))?.into(),
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Syntax {
    Cast(Cast),
    /// The parts of a string with `$` in it.
    Join,
    List,
    /// `start:stop` or `start:stop:step`
    Range,
    /// A macro's argument that is several items.
    Items,
    /// Keys and values in turn.
    Dictionary,
    Subscript,
    /// A container, the subscripts of an assignment to it, and the value. It gives the new container.
    Store,
}

impl Syntax {
    /// Whether it counts as constant when its operands do.
    pub fn folds(self) -> bool {
        matches!(self, Self::Cast(_) | Self::Join)
    }
}

impl Form for Syntax {
    fn apply(&self, cx: &mut Context, operands: &mut [Value]) -> Result<Value> {
        Ok(match (self, operands) {
            (Self::Cast(cast), [operand]) => cast.apply(cx, operand)?,
            (Self::Subscript, [container, key]) => {
                charge_for_key(cx, key).map(|()| element::subscript(cx, container, key))?
            }
            (Self::Store, [container, path @ .., value]) => {
                element::stored(cx, container.take(), path, value.take())?
            }
            (Self::Items, items) => bundle(cx, items)?,
            (Self::Range, parts) => range(cx, parts)?,
            (Self::Join, parts) => {
                parts.iter().try_for_each(|part| cx.charge_for_printing(part))?;
                cx.reserve::<u8>(parts.iter().map(Value::output_size).fold(0, usize::saturating_add))?;
                parts.iter().map(print::to_string).collect::<String>().into()
            }
            (Self::Dictionary, entries) => {
                entries.iter().step_by(2).try_for_each(|key| charge_for_key(cx, key))?;
                Value::object(
                    entries
                        .chunks_exact_mut(2)
                        .map(|entry| (entry[0].take(), entry[1].take()))
                        .collect::<Dictionary>(),
                )
            }
            (_, items) => Array::new(spread(cx, items)?).into(),
        })
    }

    fn lower(&self, builder: &mut Builder, operands: &[Reg]) -> Option<Reg> {
        let ty = match self {
            Self::Cast(Cast::Boolean) => Type::Bool,
            Self::Cast(Cast::Integer) => Type::Long,
            Self::Cast(Cast::Float) => Type::Double,
            _ => return None,
        };
        Some(builder.convert(operands[0], ty))
    }
}
