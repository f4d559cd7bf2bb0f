//! An expression that an actor evaluates in each firing: an Expression's, a guard or an action.
//!
//! A parameter is compiled in as a constant, so that the kernel can inline its functions and index its
//! arrays. Once it changes it becomes an input, so a counter costs one more compilation and no more.

use std::collections::BTreeSet;
use std::sync::Arc;

use deferent_core::{Code, Error, Expr, Frame, Inputs, Label, Place, Result, Source, Span, Value};
use deferent_ptolemy::embedding::{Type, expression_type, type_of};

use super::kernels::Kernels;
use super::port::Signal;
use super::world::World;
use crate::text::placed;
use crate::tree::Id;

pub(crate) struct Formula {
    source: Arc<Source>,
    within: Id,
    /// The code's inputs are the signals, then the parameters that vary.
    code: Arc<Code>,
    signals: Vec<Signal>,
    varying: Vec<Id>,
    constants: Vec<Constant>,
    kernels: Kernels,
}

struct Constant {
    name: Label,
    parameter: Id,
    revision: u64,
}

impl Formula {
    pub(super) fn new(
        world: &mut World,
        source: Arc<Source>,
        within: Id,
        meaning: &dyn Fn(&str) -> Option<Signal>,
    ) -> Result<Self> {
        let (mut inputs, mut signals, mut parameters) = (Vec::new(), Vec::new(), Vec::new());
        for name in free_names(world, &source)? {
            if let Some(signal) = meaning(&name) {
                signals.push(signal);
                inputs.push(name);
            } else if let Some(parameter) = world.model.find_parameter(within, &name) {
                parameters.push((name, parameter));
            }
        }
        let (mut varying, mut constants) = (Vec::new(), Vec::new());
        for (name, parameter) in parameters {
            // A port parameter may have no value until its first token.
            if world.value(parameter).is_ok() {
                constants.push(Constant { name, parameter, revision: world.model.revision(parameter) });
            } else {
                varying.push(parameter);
                inputs.push(name);
            }
        }
        let code = compile(world, &source, within, &inputs)?;
        Ok(Self { source, within, code, signals, varying, constants, kernels: Kernels::default() })
    }

    pub fn signals(&self) -> &[Signal] {
        &self.signals
    }

    /// The ports and parameters whose types the result's type depends on.
    pub fn operands(&self) -> impl Iterator<Item = Id> {
        let port = |signal: &Signal| if let Signal::Token(port, _) = signal { Some(port.id) } else { None };
        let constants = self.constants.iter().map(|constant| constant.parameter);
        self.signals.iter().filter_map(port).chain(self.varying.iter().copied()).chain(constants)
    }

    /// About how much memory its code takes.
    pub fn bytes(&self) -> usize {
        self.code.tree.ids().len() * size_of::<(Expr, Span)>() + self.source.text.len()
    }

    pub fn has_run_in_kernel(&self) -> bool {
        self.kernels.have_run
    }

    /// The type of the result, given the `types` resolved so far; unknown as long as an operand's is.
    pub fn infer(&mut self, world: &mut World, types: &[Type]) -> Result<Type> {
        self.release(world, |world, constant| {
            let value = world.value(constant.parameter);
            !value.is_ok_and(|value| types[constant.parameter.index()].is_below(&type_of(&value)))
        })?;
        let of_signal = |signal: &Signal| match signal {
            Signal::Time => Type::Double,
            Signal::Iteration => Type::Int,
            Signal::Token(port, _) => types[port.id.index()].clone(),
            Signal::Presence(..) => Type::Bool,
        };
        let mut operands: Vec<Type> = self.signals.iter().map(of_signal).collect();
        for &parameter in &self.varying {
            operands.push(world.parameter_type(parameter, types)?);
        }
        if operands.contains(&Type::Unknown) {
            return Ok(Type::Unknown);
        }
        let mut samples: Vec<Value> = operands.iter().map(Type::sample).collect();
        expression_type(&mut world.env.context(), &Frame::outermost(&self.code, &mut samples))
            .map_err(|error| self.placed(error))
    }

    pub(super) fn follow_changes(&mut self, world: &mut World) -> Result<()> {
        self.release(world, |world, constant| {
            world.value(constant.parameter).is_err()
                || world.model.revision(constant.parameter) != constant.revision
        })
    }

    /// Turns the constants that vary after all into inputs.
    fn release(&mut self, world: &mut World, varies: impl Fn(&mut World, &Constant) -> bool) -> Result<()> {
        let released: Vec<Constant> =
            self.constants.extract_if(.., |constant| varies(world, constant)).collect();
        if !released.is_empty() {
            self.varying.extend(released.iter().map(|constant| constant.parameter));
            let names = released.into_iter().map(|constant| constant.name);
            let inputs: Vec<Label> = self.code.inputs.iter().cloned().chain(names).collect();
            self.code = compile(world, &self.source, self.within, &inputs)?;
            self.kernels.forget();
        }
        Ok(())
    }

    /// The value, given those of the signals.
    pub(super) fn evaluate(&mut self, world: &mut World, mut inputs: Vec<Value>) -> Result<Value> {
        for &parameter in &self.varying {
            inputs.push(world.value(parameter)?);
        }
        if let Some(result) = self.kernels.run(world.env, &self.code, &inputs) {
            return Ok(result.into());
        }
        let result =
            world.model.evaluate_in(world.env, self.within, |cx| cx.run(&self.code, &mut inputs.clone()));
        result.map_err(|error| self.placed(error))
    }

    /// Gives an error the place of this formula, unless it has a more exact one.
    pub fn placed(&self, error: Error) -> Error {
        placed(error, &self.source)
    }
}

/// An unknown name is left to be an error where it is reached, as in a guard of a state that is never entered.
fn compile(world: &mut World, source: &Arc<Source>, within: Id, inputs: &[Label]) -> Result<Arc<Code>> {
    let compiled =
        world.model.evaluate_in(world.env, within, |cx| cx.prepare(&source.text, Inputs::Named(inputs)));
    compiled.map_err(|error| placed(error, source))
}

/// The names in an expression that no function in it binds.
fn free_names(world: &World, source: &Arc<Source>) -> Result<Vec<Label>> {
    let prepare = |inputs: &[Label]| {
        world
            .env
            .context()
            .prepare(&source.text, Inputs::Named(inputs))
            .map_err(|error| placed(error, source))
    };
    let tree = &prepare(&[])?.tree;
    let name = |id| if let Expr::Name(name) = &tree[id] { Some(name.text.as_str().into()) } else { None };
    let names = Vec::from_iter(tree.ids().filter_map(name).collect::<BTreeSet<Label>>());
    let code = prepare(&names)?;
    let (mut read, mut unvisited) = (BTreeSet::new(), vec![code.tree.root()]);
    while let Some(id) = unvisited.pop() {
        match &code.tree[id] {
            Expr::Name(name) => read.extend(name.binding.place()),
            Expr::Lambda(lambda) => read.extend(lambda.captures.iter().copied()),
            expr => unvisited.extend(expr.children()),
        }
    }
    let is_read = |(slot, _): &(usize, Label)| read.contains(&Place::Argument(*slot));
    Ok(names.into_iter().enumerate().filter(is_read).map(|(_, name)| name).collect())
}
