//! `expr`: a text to evaluate later.

use std::sync::Arc;

use deferent_core::{Code, Context, Error, Inputs, Label, Library, Result, Value};

use super::methods::method;
use crate::atom;
use crate::instance::{Content, Instance};
use crate::list::messages;
use crate::object::Class;
use crate::registers::{self, Registers};
use crate::syntax::{Parser, Setting, tokens};

/// A parse costs about this many steps for each byte.
const STEPS_PER_BYTE: usize = 8;

#[derive(Clone, Debug, Default)]
struct Text(Arc<str>);

impl Text {
    /// `None` if `value` is no `expr` object.
    fn of(value: &Value) -> Option<Self> {
        Instance::<Self>::within(value).map(|expr| expr.read(Self::clone))
    }
}

impl Content for Text {
    fn bytes(&self) -> usize {
        self.0.len()
    }
}

pub(super) static CLASS: Class = Class {
    name: "expr",
    families: &["expr"],
    create: |cx, arguments| text_of(cx, arguments).and_then(|text| CLASS.holding(cx, text)),
    get: |_, _, _| Err(no_elements()),
    put: |_, _, _, _| Err(no_elements()),
    open: |_, this| Ok(vec![this.clone()]),
    table: |_, _| Err(no_elements()),
};

fn no_elements() -> Error {
    Error::wrong_type("an expr has no elements")
}

fn text_of(cx: &mut Context, arguments: &[Value]) -> Result<Text> {
    let text = match arguments {
        [] => return Err(Error::wrong_type("an expr needs its text, such as '($1 + 1)'")),
        [Value::Text(text)] => Arc::from(&**text),
        [other, ..] => return Err(atom::refusal("one symbol, such as '($1 + 1)',", other)),
    };
    compile(cx, &text, &[]).map(|_| Text(text))
}

/// Names are bound anew for each use of the object, so that it sees later definitions.
fn compile(cx: &mut Context, text: &str, names: &[&str]) -> Result<Arc<Code>> {
    cx.charge(text.len() * STEPS_PER_BYTE)?;
    let parsed = tokens(cx, text)
        .and_then(|tokens| Parser::new(cx, &tokens, Setting::Box { private: &[], inputs: names }).text());
    let inputs: Vec<Label> = [registers::INPUT].iter().chain(names).map(|&name| name.into()).collect();
    Ok(Code::resolve(cx, parsed.map_err(|error| error.leaving(text))?.tree, text, Inputs::Named(&inputs)))
}

pub(super) fn declare(library: &mut Library) {
    method(
        library,
        "expr.eval",
        "Its last message for these arguments: one value, or a tuple of several.",
        eval,
    )
    .example("((new expr '($1 * 2)') eval 4)", "8");
    method(library, "expr.set", "Takes another text, or that of another expr.", set)
        .example("(((new expr '0') set '(1 + 2)') eval)", "3");
}

/// A fault in the text is only a warning, but a limit ends everything.
fn eval(cx: &mut Context, this: &Value, arguments: &[Value]) -> Result<Value> {
    let Some(formula) = Formula::of(cx, this, &[], arguments)? else { return Ok(Value::Nil) };
    match formula.evaluate(cx, &[]) {
        Err(error) if !error.is_final() => {
            cx.warn(error);
            Ok(Value::Nil)
        }
        result => result,
    }
}

fn set(cx: &mut Context, this: &Value, arguments: &[Value]) -> Result<Value> {
    let text = arguments.first().and_then(Text::of).map_or_else(|| text_of(cx, arguments), Ok)?;
    Instance::<Text>::of(this)?.change(|own| *own = text);
    Ok(this.clone())
}

/// An `expr` object, made ready to be evaluated many times.
pub(super) struct Formula {
    code: Arc<Code>,
    registers: Value,
}

impl Formula {
    /// `None` if `value` is no `expr` object. `names` are the further names that it is to see, such as `x`.
    pub fn of(cx: &mut Context, value: &Value, names: &[&str], arguments: &[Value]) -> Result<Option<Self>> {
        let Some(Text(text)) = Text::of(value) else { return Ok(None) };
        Ok(Some(Self { code: compile(cx, &text, names)?, registers: Registers::holding(cx, arguments)? }))
    }

    /// Its last message, given a value for each name: no value, one value, or a tuple of several.
    pub fn evaluate(&self, cx: &mut Context, values: &[Value]) -> Result<Value> {
        let mut inputs: Vec<Value> = [&self.registers].into_iter().chain(values).cloned().collect();
        let earlier = cx.take_warnings();
        let result = cx.nested_call(|cx| cx.run(&self.code, &mut inputs));
        let own = cx.take_warnings().into_iter().map(|warning| Error::new(warning.kind(), warning.message()));
        earlier.into_iter().chain(own).for_each(|warning| cx.warn(warning));
        let mut last =
            messages(&result.map_err(|error| error.leaving(&self.code.source))?).pop().unwrap_or_default();
        if last.len() > 1 { cx.admit(atom::tuple(last)) } else { Ok(last.pop().unwrap_or_default()) }
    }
}
