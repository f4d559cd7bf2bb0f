//! Variables, and the assignment operators.

use std::sync::Arc;

use deferent_core::{BinaryOp, Context, Error, Extent, Form, Label, Live, Object, Result, Value, excerpt};

use crate::atom::{single, splice};
use crate::classes::floats;
use crate::object::{self, Content, Instance};
use crate::registers::Registers;

/// What `var` defines. Code that names it reads it afresh each time.
#[derive(Clone, Debug)]
pub(crate) struct Variable(Value);

#[derive(Debug, Default)]
struct Held(Value);

impl Content for Held {
    fn bytes(&self) -> usize {
        self.0.extent().bytes
    }
}

impl Variable {
    pub fn holding(cx: &mut Context, value: Value) -> Result<Self> {
        Instance::create(cx, Held(value)).map(Self)
    }

    fn write(&self, cx: &mut Context, value: Value) -> Result<()> {
        object::make_room::<u8>(cx, value.extent().bytes)?;
        Instance::<Held>::of(&self.0).map(|held| held.change(|held| held.0 = value))
    }
}

impl Object for Variable {
    fn extent(&self) -> Extent {
        Extent::default()
    }

    fn as_live(self: Arc<Self>) -> Option<Arc<dyn Live>> {
        Some(self)
    }
}

impl Live for Variable {
    fn read(&self, _: &mut Context) -> Result<Value> {
        Ok(Instance::<Held>::of(&self.0)?.read(|held| held.0.clone()))
    }
}

/// A private variable, which no scope holds, is read as syntax.
impl Form for Variable {
    fn apply(&self, cx: &mut Context, _: &mut [Value]) -> Result<Value> {
        self.read(cx)
    }

    fn is_pure(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    /// `=`
    Store,
    /// `:=`
    Copy,
    /// `+=` and its kin, with the method that does the same in place.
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
                old if floats::is_floats(&old) => return in_place(cx, old, method, right),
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
    object::send(cx, method, &mut [receiver.clone(), argument]).map(|_| receiver)
}

impl Target {
    fn read(&self, cx: &mut Context, place: &[Value]) -> Result<Value> {
        match self {
            Self::Variable(variable) => variable.read(cx),
            Self::Register(number) => {
                Instance::<Registers>::of(&place[0])?.change(|registers| registers.slot(*number).cloned())
            }
            Self::Constant(_) => Ok(place[0].clone()),
            Self::Element => single(crate::forms::Syntax::Element.apply(cx, &mut place.to_vec())?),
        }
    }

    fn write(&self, cx: &mut Context, place: &[Value], value: Value) -> Result<()> {
        match self {
            Self::Variable(variable) => variable.write(cx, value),
            Self::Register(number) => Instance::<Registers>::of(&place[0])?
                .change(|registers| registers.slot(*number).map(|slot| *slot = value)),
            Self::Constant(name) => {
                Err(Error::wrong_type(format!("`${}` is a constant, and cannot be assigned", excerpt(name)))
                    .with_help("`var` defines a variable"))
            }
            Self::Element => {
                let (owner, index) = (single(place[0].clone())?, splice(cx, &place[1..])?);
                (object::required_class(&owner)?.put)(cx, &owner, &index, value)
            }
        }
    }
}
