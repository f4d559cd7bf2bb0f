//! A text that is compiled once, and keeps its registers and private variables from call to call.

use std::sync::Arc;

use deferent_core::{Code, Context, Inputs, Label, Result, Value};

use crate::assign::Variable;
use crate::atom::{single, splice};
use crate::object::{Instance, make_room};
use crate::registers::{self, Registers};
use crate::syntax::{Parser, Setting, Token, tokens};

/// What an `ftm.mess` box is.
#[derive(Debug)]
pub struct MessageBox {
    code: Arc<Code>,
    registers: Value,
    /// The registers that the text names, unless it has private variables.
    plain_registers: Option<usize>,
}

impl MessageBox {
    /// `init` is what the box's inspector holds, such as `0 16, phi = 0, *2 = 1.`.
    pub fn new(cx: &mut Context, text: &str, init: &str) -> Result<Self> {
        [text, init].into_iter().try_for_each(|source| cx.limits.check_source(source))?;
        let (mut registers, private) = presets(cx, init)
            .map_err(|error| error.within(&Arc::new(crate::patch::source("init".into(), init))))?;
        let parsed =
            Parser::new(cx, &tokens(text)?, Setting::Box { private: &private, inputs: &[] }).text()?;
        make_room::<Value>(cx, parsed.last_register)?;
        registers.values.resize(registers.values.len().max(parsed.last_register), Value::Long(0));
        Ok(Self {
            code: Code::resolve(cx, parsed.tree, text, Inputs::Named(&[registers::INPUT.into()])),
            registers: Instance::create(cx, registers)?,
            plain_registers: private.is_empty().then_some(parsed.last_register),
        })
    }

    /// If the box might be compiled as a program: how many inputs that has.
    pub fn plain_registers(&self) -> Option<usize> {
        self.plain_registers
    }

    /// Puts a list into the first inlet, and so into the first registers. Gives all the registers.
    pub fn receive(&self, arguments: Vec<Value>) -> Result<Vec<Value>> {
        Ok(Instance::<Registers>::of(&self.registers)?.change(|registers| {
            registers.values.splice(..arguments.len().min(registers.values.len()), arguments.iter().cloned());
            if !arguments.is_empty() {
                registers.inlets.insert(1, arguments);
            }
            registers.values.clone()
        }))
    }

    /// Evaluates the text.
    pub fn run(&self, cx: &mut Context) -> Result<Value> {
        cx.run(&self.code, &mut [self.registers.clone()])
    }
}

fn presets(cx: &mut Context, init: &str) -> Result<(Registers, Vec<(Label, Variable)>)> {
    let (mut registers, mut private) = (Registers::default(), Vec::new());
    for part in tokens(init)?.split(|token| token.is(",") || token.is(";")).filter(|part| !part.is_empty()) {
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
