//! A text that is compiled once, and keeps its registers and private variables from call to call.

use std::sync::Arc;

use deferent_core::{Code, Context, Inputs, Label, Result, Value};

use crate::instance::make_room;
use crate::list::{single, splice};
use crate::places;
use crate::registers::{self, Registers};
use crate::syntax::{Parser, Setting, Token, tokens};
use crate::variable::Variable;

/// A program has an input for each register up to the last that it names, and each call copies them all.
const MOST_PLAIN_REGISTERS: usize = 256;

/// What an `ftm.mess` box is.
#[derive(Debug)]
pub struct MessageBox {
    code: Arc<Code>,
    registers: Value,
    /// The last register that the text names, if it only reads them one by one and has no private variables.
    plain_registers: Option<usize>,
}

impl MessageBox {
    /// `init` is what the box's inspector holds, such as `0 16, phi = 0, *2 = 1.`.
    pub fn new(cx: &mut Context, text: &str, init: &str) -> Result<Self> {
        let (mut registers, private) =
            presets(cx, init).map_err(|error| error.within(&places::source("init".into(), init)))?;
        let tokens = tokens(cx, text)?;
        let parsed = Parser::new(cx, &tokens, Setting::Box { private: &private, inputs: &[] }).text()?;
        let is_plain = private.is_empty()
            && parsed.last_register <= MOST_PLAIN_REGISTERS
            && Parser::new(cx, &tokens, Setting::Program).text().is_ok();
        make_room::<Value>(cx, parsed.last_register)?;
        registers.values.resize(registers.values.len().max(parsed.last_register), Value::Long(0));
        Ok(Self {
            code: Code::resolve(cx, parsed.tree, text, Inputs::Named(&[registers::INPUT.into()])),
            registers: registers.into_value(cx)?,
            plain_registers: is_plain.then_some(parsed.last_register),
        })
    }

    /// If the box might be compiled as a program: how many inputs that has.
    pub fn plain_registers(&self) -> Option<usize> {
        self.plain_registers
    }

    /// Puts a list into the first inlet, and so into the first registers. Gives the inputs of the program, if any.
    pub fn receive(&self, arguments: Vec<Value>) -> Result<Vec<Value>> {
        Ok(Registers::of(&self.registers)?.change(|registers| {
            registers.values.splice(..arguments.len().min(registers.values.len()), arguments.iter().cloned());
            if !arguments.is_empty() {
                registers.inlets.insert(1, arguments);
            }
            registers.values[..self.plain_registers.unwrap_or(0)].to_vec()
        }))
    }

    /// Evaluates the text.
    pub fn run(&self, cx: &mut Context) -> Result<Value> {
        cx.run(&self.code, &mut [self.registers.clone()])
    }
}

fn presets(cx: &mut Context, init: &str) -> Result<(Registers, Vec<(Label, Variable)>)> {
    let (mut registers, mut private) = (Registers::default(), Vec::new());
    for part in
        tokens(cx, init)?.split(|token| token.is(",") || token.is(";")).filter(|part| !part.is_empty())
    {
        let (target, list) = match part {
            [target, equals, list @ ..] if equals.is("=") => (Some(target), list),
            list => (None, list),
        };
        let tree = Parser::new(cx, list, Setting::Definition).text()?.tree;
        let result = cx.run_tree(tree, init)?;
        match (target, target.and_then(inlet)) {
            (_, Some(number)) => _ = registers.inlets.insert(number, splice(cx, &[result])?),
            (Some(name), None) => private.push((
                name.text.into(),
                Variable::holding(cx, single(result).map_err(|error| error.at(name.span))?)?,
            )),
            (None, None) => registers.values = splice(cx, &[result])?,
        }
    }
    Ok((registers, private))
}

fn inlet(target: &Token) -> Option<usize> {
    if target.is("**") { Some(0) } else { target.text.strip_prefix('*')?.parse().ok() }
}
