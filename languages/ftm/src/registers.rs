//! `$1` and `$*`. A run's registers are one hidden input of its code.

use std::collections::BTreeMap;

use deferent_core::{Context, Error, ErrorKind, Form, Result, Value, counted};

use crate::atom;
use crate::object::{Content, Instance};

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
        Instance::create(cx, Self { values: arguments.to_vec(), inlets: [(1, arguments.to_vec())].into() })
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
        let result = Instance::<Registers>::of(&operands[0])?.change(|registers| match *self {
            Self::One(number) => registers.slot(number).cloned(),
            Self::All => Ok(atom::list(registers.values.clone())),
            Self::Inlet(number) => Ok(atom::list(
                registers.inlets.get(&number).or(registers.inlets.get(&0)).cloned().unwrap_or_default(),
            )),
        })?;
        cx.admit(result)
    }

    fn is_pure(&self) -> bool {
        false
    }
}
