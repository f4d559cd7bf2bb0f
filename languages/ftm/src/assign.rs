//! The assignment operators.

use deferent_core::{BinaryOp, Context, Error, Form, Label, Live, Result, Value, excerpt};

use crate::dispatch::{class_of, find_method, required_class, send};
use crate::forms::element;
use crate::list::{single, splice};
use crate::registers::Registers;
use crate::variable::Variable;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    /// `=`
    Store,
    /// `:=`
    Copy,
    /// `+=` and its kin, with the method that does the same in place for an object that has it.
    Update(BinaryOp, &'static str),
}

/// What is assigned to, and the operands that come before the right side.
#[derive(Debug)]
pub(crate) enum Target {
    /// No operands.
    Variable(Variable),
    /// The registers.
    Register(usize),
    /// Its value.
    Constant(Label),
    /// The object, and the index.
    Element,
}

#[derive(Debug)]
pub(crate) struct Assignment(pub Target, pub Operator);

impl Form for Assignment {
    fn apply(&self, cx: &mut Context, operands: &mut [Value]) -> Result<Value> {
        let (place, right) = operands.split_at_mut(operands.len() - 1);
        let (Self(target, operator), right) = (self, single(right[0].take())?);
        let value = match *operator {
            Operator::Store => right,
            Operator::Copy => return target.read(cx, place).and_then(|old| in_place(cx, old, "set", right)),
            Operator::Update(op, method) => match target.read(cx, place)? {
                old if class_of(&old).is_some_and(|class| find_method(cx, class, method).is_some()) => {
                    return in_place(cx, old, method, right);
                }
                old => cx.binary(op, old, right)?,
            },
        };
        target.write(cx, place, value.clone()).map(|()| value)
    }

    fn is_pure(&self) -> bool {
        false
    }
}

fn in_place(cx: &mut Context, receiver: Value, method: &str, argument: Value) -> Result<Value> {
    send(cx, method, &mut [receiver.clone(), argument]).map(|_| receiver)
}

impl Target {
    fn read(&self, cx: &mut Context, place: &[Value]) -> Result<Value> {
        match self {
            Self::Variable(variable) => variable.read(cx),
            Self::Register(number) => {
                Registers::of(&place[0])?.change(|registers| registers.slot(*number).cloned())
            }
            Self::Constant(_) => Ok(place[0].clone()),
            Self::Element => single(element(cx, place)?),
        }
    }

    fn write(&self, cx: &mut Context, place: &[Value], value: Value) -> Result<()> {
        match self {
            Self::Variable(variable) => variable.write(cx, value),
            Self::Register(number) => Registers::of(&place[0])?
                .change(|registers| registers.slot(*number).map(|slot| *slot = value)),
            Self::Constant(name) => {
                Err(Error::wrong_type(format!("`${}` is a constant, and cannot be assigned", excerpt(name)))
                    .with_help("`var` defines a variable"))
            }
            Self::Element => {
                let (owner, index) = (single(place[0].clone())?, splice(cx, &place[1..])?);
                (required_class(&owner)?.put)(cx, &owner, &index, value)
            }
        }
    }
}
