//! The syntax that only FTM has. Nothing in it is lazy, so each is a function of its operands' values.

use deferent_core::kernel::{Builder, Reg};
use deferent_core::{Context, Error, Form, Result, Value};

use crate::atom;
use crate::dispatch::{call_builtin, dispatch, required_class};
use crate::list::{Messages, list, single, splice};
use crate::object::is_object;

#[derive(Debug)]
pub(crate) enum Syntax {
    /// Terms side by side.
    List,
    /// `{ ... }`
    Tuple,
    /// `object[index...]`
    Element,
    /// `( ... )`, whose first value decides what it means. It is `transparent` if it only encloses a number or a register.
    Parentheses { transparent: bool },
    /// `destination <-- message`
    Send,
    /// Lists that end in commas and semicolons, and whether each is output.
    Text(Vec<bool>),
    /// A class's name with its arguments, and then the initial messages.
    Creation,
}

impl Form for Syntax {
    fn apply(&self, cx: &mut Context, operands: &mut [Value]) -> Result<Value> {
        match self {
            Self::List => splice(cx, operands).map(list),
            Self::Tuple => splice(cx, operands).map(atom::tuple),
            Self::Element => element(cx, operands),
            Self::Parentheses { .. } => splice(cx, operands).and_then(|values| dispatch(cx, values)),
            Self::Send => send(cx, operands),
            Self::Text(is_output) => Ok(output(operands, is_output)),
            Self::Creation => create(cx, operands),
        }
    }

    fn is_pure(&self) -> bool {
        matches!(self, Self::List | Self::Tuple | Self::Parentheses { transparent: true })
    }

    fn lower(&self, _: &mut Builder, operands: &[Reg]) -> Option<Reg> {
        matches!(self, Self::Parentheses { .. }).then(|| operands[0])
    }
}

/// The operands are the object and then the index.
pub(crate) fn element(cx: &mut Context, operands: &[Value]) -> Result<Value> {
    let (owner, index) = (single(operands[0].clone())?, splice(cx, &operands[1..])?);
    (required_class(&owner)?.get)(cx, &owner, &index)
}

fn send(cx: &mut Context, operands: &[Value]) -> Result<Value> {
    let values = splice(cx, operands)?;
    if values.first().is_some_and(is_object) {
        dispatch(cx, values)?;
    } else {
        cx.warn(Error::bad_value("the message is dropped: outside Max, only an object can receive one"));
    }
    Ok(Value::Nil)
}

fn output(lists: &mut [Value], is_output: &[bool]) -> Value {
    let kept = lists
        .iter_mut()
        .zip(is_output)
        .filter(|(list, is_output)| **is_output && !matches!(list, Value::Nil));
    let mut messages: Vec<Value> = kept.map(|(list, _)| list.take()).collect();
    if messages.len() > 1 { Messages::of(messages) } else { messages.pop().unwrap_or_default() }
}

fn create(cx: &mut Context, lists: &mut [Value]) -> Result<Value> {
    let created = call_builtin(cx, "new", &mut lists[..1])?;
    for message in &lists[1..] {
        let values = splice(cx, &[created.clone(), message.clone()])?;
        dispatch(cx, values)?;
    }
    Ok(created)
}
