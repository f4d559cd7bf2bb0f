//! The built-in functions, and how they are called.

mod apparatus;
mod mathematics;
mod outside;
mod random;
mod values;

use std::sync::LazyLock;

use deferent_core::{Builtin, Context, Error, Item, Kind, Library, Overload, Result, Value};

use crate::convert::{describe, to_boolean, to_float, to_integer};
use crate::range::spread;

pub(crate) fn all() -> &'static Library {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
        Library::of(&[
            ("Mathematics", mathematics::declare),
            ("Random numbers", random::declare),
            ("Values and text", values::declare),
            ("Time, displays and selections", apparatus::declare),
            ("The machine and Python", outside::declare),
        ])
    });
    &LIBRARY
}

/// Ranges spread out before the arguments are counted. A number's parameter converts as a cast does.
pub(crate) fn call(cx: &mut Context, builtin: &Builtin, arguments: &mut [Value]) -> Result<Value> {
    let mut all: Vec<Value>;
    let arguments = if arguments.iter().any(|argument| matches!(argument, Value::Object(_))) {
        all = spread(cx, arguments)?.iter().collect();
        &mut all[..]
    } else {
        arguments
    };
    let overload = builtin.overload_for(arguments.len())?;
    for (position, (argument, parameter)) in (1..).zip(arguments.iter_mut().zip(overload.parameters.iter())) {
        *argument = match parameter {
            Kind::One(Item::Double | Item::Float) => to_float(cx, argument).into(),
            Kind::One(Item::Long | Item::Int | Item::Short | Item::Byte) => to_integer(cx, argument).into(),
            Kind::One(Item::Bool) => to_boolean(cx, argument).into(),
            Kind::One(Item::Text) if !matches!(argument, Value::Text(_)) => {
                return Err(Error::wrong_type(format!(
                    "argument {position} of `{}` must be a string, but is {}",
                    builtin.name(),
                    describe(argument)
                )));
            }
            _ => continue,
        };
    }
    builtin.run(cx, overload, arguments)
}

pub(crate) fn signature(builtin: &Builtin, overload: &Overload) -> String {
    overload.signature(builtin.name(), |kind| match kind {
        Kind::One(Item::Bool) => "boolean",
        Kind::One(Item::Double | Item::Float) => "float",
        Kind::One(Item::Text) => "string",
        Kind::One(Item::Any) => "any",
        Kind::One(_) => "integer",
        Kind::Array(_) | Kind::Matrix(_) => "list",
        Kind::Rest => "...",
        _ => "dictionary",
    })
}

/// An overload that takes a string and then any values.
fn variadic(result: Kind, run: fn(&mut Context, &str, &[Value]) -> Result<Value>) -> Overload {
    Overload::new(&[Kind::One(Item::Text), Kind::Rest], result, move |cx, arguments| {
        cx.charge_for_printing(&arguments[0])?;
        run(cx, &crate::print::to_string(&arguments[0]), &arguments[1..])
    })
}
