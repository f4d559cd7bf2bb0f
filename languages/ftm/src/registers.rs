//! `$1` and `$*`. A run's registers are one hidden input of its code.

use std::collections::BTreeMap;

use deferent_core::{Context, Error, ErrorKind, Form, Result, Value, counted};

use crate::instance::{Content, Instance};
use crate::list::list;

/// The name of that input. No text can spell it.
pub(crate) const INPUT: &str = "'";

#[derive(Debug, Default)]
pub(crate) struct Registers {
    pub values: Vec<Value>,
    /// The list that each inlet has, counted from 1. Entry 0 serves those that have none.
    pub inlets: BTreeMap<usize, Vec<Value>>,
}

impl Content for Registers {
    fn bytes(&self) -> usize {
        self.values.capacity() * size_of::<Value>()
    }
}

impl Registers {
    pub fn holding(cx: &mut Context, arguments: &[Value]) -> Result<Value> {
        cx.charge(arguments.len())?;
        Self { values: arguments.to_vec(), inlets: [(1, arguments.to_vec())].into() }.into_value(cx)
    }

    /// The registers as the input that code is given.
    pub fn into_value(self, cx: &mut Context) -> Result<Value> {
        Instance::new(cx, self).map(Value::object)
    }

    pub fn of(input: &Value) -> Result<&Instance<Self>> {
        input.downcast().ok_or_else(|| Error::wrong_type("there are no registers here"))
    }

    pub fn slot(&mut self, number: usize) -> Result<&mut Value> {
        let given = self.values.len();
        let missing = || {
            Error::new(
                ErrorKind::Name,
                format!("there is no `${number}`, with {}", counted(given, "argument")),
            )
        };
        self.values.get_mut(number.wrapping_sub(1)).ok_or_else(missing)
    }
}

/// The one operand is the registers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Read {
    /// `$1`
    One(usize),
    /// `$*`
    All,
    /// `$*1`
    Inlet(usize),
}

impl Form for Read {
    fn apply(&self, cx: &mut Context, operands: &mut [Value]) -> Result<Value> {
        let result = Registers::of(&operands[0])?.change(|registers| match *self {
            Self::One(number) => registers.slot(number).cloned(),
            Self::All => Ok(list(registers.values.clone())),
            Self::Inlet(number) => Ok(list(
                registers.inlets.get(&number).or(registers.inlets.get(&0)).cloned().unwrap_or_default(),
            )),
        })?;
        cx.admit(result)
    }

    fn is_pure(&self) -> bool {
        false
    }
}
