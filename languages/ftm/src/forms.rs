//! The syntax that only FTM has. Nothing in it is lazy, so each is a function of its operands' values.

use deferent_core::kernel::{Builder, Reg};
use deferent_core::{Array, Context, Error, Extent, Form, Object, Result, Value};

use crate::atom::{self, refusal, single, splice};
use crate::{functions, object};

/// What a text gives when it outputs several messages.
#[derive(Debug)]
pub(crate) struct Messages(pub Array);

impl Object for Messages {
    fn extent(&self) -> Extent {
        self.0.extent()
    }

    fn to_plain(&self) -> Option<Value> {
        Some(self.0.clone().into())
    }
}

/// The messages in a text's result, each as its values.
pub fn messages(result: &Value) -> Vec<Vec<Value>> {
    let values = |message: &Value| {
        message.downcast::<atom::List>().map_or_else(|| vec![message.clone()], |list| list.0.iter().collect())
    };
    match result.downcast::<Messages>() {
        Some(Messages(several)) => several.iter().map(|message| values(&message)).collect(),
        None if matches!(result, Value::Nil) => Vec::new(),
        None => vec![values(result)],
    }
}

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
            Self::List => splice(cx, operands).map(atom::list),
            Self::Tuple => splice(cx, operands).map(atom::tuple),
            Self::Element => {
                let (owner, index) = (single(operands[0].take())?, splice(cx, &operands[1..])?);
                (object::required_class(&owner)?.get)(cx, &owner, &index)
            }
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

pub(crate) fn dispatch(cx: &mut Context, mut values: Vec<Value>) -> Result<Value> {
    match &mut values[..] {
        [] => Err(Error::bad_value("there is no value in these parentheses")),
        [Value::Text(name), arguments @ ..] => {
            let function = cx.scope.function(name).or_else(|| functions::all().get(name).cloned());
            let function = function.ok_or_else(|| cx.unknown_name(name, true, std::iter::empty()))?;
            cx.language.call(cx, &function, arguments)
        }
        [only] => Ok(only.take()),
        [first, ..] if object::class_of(first).is_none() => {
            Err(refusal("a function or an object", first).with_help("an operator needs a space on each side"))
        }
        _ => {
            let name = values.remove(1);
            object::send(
                cx,
                atom::symbol(&name).map_err(|_| refusal("the name of a method", &name))?,
                &mut values,
            )
        }
    }
}

fn send(cx: &mut Context, operands: &[Value]) -> Result<Value> {
    let values = splice(cx, operands)?;
    if values.first().and_then(object::class_of).is_some() {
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
    if messages.len() > 1 {
        Value::object(Messages(Array::new(messages.into_iter().collect())))
    } else {
        messages.pop().unwrap_or_default()
    }
}

fn create(cx: &mut Context, lists: &[Value]) -> Result<Value> {
    let values = splice(cx, &lists[..1])?;
    let created = (object::class_named(atom::symbol(&values[0])?)?.create)(cx, &values[1..])?;
    for message in &lists[1..] {
        let values = splice(cx, &[created.clone(), message.clone()])?;
        dispatch(cx, values)?;
    }
    Ok(created)
}
