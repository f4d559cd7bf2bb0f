//! What an actor reads and declares before the run.

use std::sync::Arc;

use deferent_core::{Array, Result, Source, Value, excerpt};
use deferent_ptolemy::embedding::{Type, type_of};

use super::formula::Formula;
use super::port::{Port, Signal};
use super::world::World;
use crate::tree::{Id, Role};

/// Something that the type of a port or of a parameter must not be below.
#[derive(Clone)]
pub(crate) enum Bound {
    Type(Type),
    Port(Id),
    Parameter(Id),
    /// The result of the formula at this position.
    Formula(usize),
}

impl Bound {
    pub fn elements_of(array: &Arc<Array>) -> Self {
        Self::Type(type_of(&Value::Array(array.clone())).element().cloned().unwrap_or(Type::Unknown))
    }
}

/// What all the actors of a model have declared.
#[derive(Default)]
pub(crate) struct Declarations {
    /// The ports whose type is given. A later entry replaces an earlier one.
    pub types: Vec<(Id, Type)>,
    pub bounds: Vec<(Id, Bound)>,
    pub formulas: Vec<Formula>,
    /// What the formulas take. Each instance of a class compiles its own.
    pub formula_bytes: usize,
    /// The tokens that are sent before the first iteration.
    pub initial_tokens: Vec<(Port, Arc<Array>)>,
    /// The ports whose tokens are reported, each with a plot's first `x` and its step.
    pub sinks: Vec<(Port, Option<(f64, f64)>)>,
}

/// One entity, while its actor is built.
pub(crate) struct Setup<'a> {
    pub world: World<'a>,
    pub entity: Id,
    pub inputs: &'a [Port],
    pub outputs: &'a [Port],
    pub declared: &'a mut Declarations,
}

impl Setup<'_> {
    pub fn input(&self, name: &str) -> Result<Port> {
        self.port(self.inputs, "input", name)
    }

    pub fn output(&self, name: &str) -> Result<Port> {
        self.port(self.outputs, "output", name)
    }

    fn port(&self, ports: &[Port], role: &str, name: &str) -> Result<Port> {
        let found = ports.iter().find(|port| *self.world.tree()[port.id].name == *name);
        found.copied().ok_or_else(|| self.world.refusal(self.entity, format!("has no {role} `{name}`")))
    }

    /// The input `input` and the output `output`, with their types.
    pub fn typed_pair(&mut self, input: Type, output: Type) -> Result<(Port, Port)> {
        Ok((self.typed(self.input("input")?, input), self.typed(self.output("output")?, output)))
    }

    pub fn parameter(&self, name: &str) -> Result<Id> {
        let found = self.world.tree().child(self.entity, Role::Attribute, name);
        found.ok_or_else(|| self.world.refusal(self.entity, format!("has no parameter `{name}`")))
    }

    pub fn real(&mut self, name: &str) -> Result<f64> {
        self.world.real(self.parameter(name)?)
    }

    pub fn flag(&mut self, name: &str) -> Result<bool> {
        self.world.flag(self.entity, name)
    }

    pub fn array(&mut self, name: &str) -> Result<Arc<Array>> {
        let parameter = self.parameter(name)?;
        match self.world.value(parameter)? {
            Value::Array(array) => Ok(array),
            _ => Err(self.world.refusal(parameter, "must be an array")),
        }
    }

    /// A parameter that names one row of `table`.
    pub fn choice<T: Copy>(&mut self, name: &str, table: &'static [(&str, T)]) -> Result<Choice<T>> {
        let choice = Choice { parameter: self.parameter(name)?, table };
        choice.read(&mut self.world).map(|_| choice)
    }

    /// Gives a port its type.
    pub fn typed(&mut self, port: Port, ty: Type) -> Port {
        self.declared.types.push((port.id, ty));
        port
    }

    /// Gives a port the least type that is not below any of `bounds`.
    pub fn above(&mut self, port: Port, bounds: impl IntoIterator<Item = Bound>) -> Port {
        self.declared.bounds.extend(bounds.into_iter().map(|bound| (port.id, bound)));
        port
    }

    /// Compiles an expression that sees `signals`, then the parameters seen from `within`. Gives its position.
    pub fn formula(
        &mut self,
        source: Arc<Source>,
        within: Id,
        signals: &dyn Fn(&str) -> Option<Signal>,
    ) -> Result<usize> {
        let formula = Formula::new(&mut self.world, source, within, signals).and_then(|formula| {
            self.declared.formula_bytes += formula.bytes();
            self.world.env.context().reserve::<u8>(self.declared.formula_bytes).map(|()| formula)
        });
        self.declared.formulas.push(formula.map_err(|error| self.world.blame(self.entity, error))?);
        Ok(self.declared.formulas.len() - 1)
    }
}

/// A setting that is one of a few words. It may change during a run.
pub(crate) struct Choice<T: 'static> {
    parameter: Id,
    table: &'static [(&'static str, T)],
}

impl<T: Copy> Choice<T> {
    pub fn read(&self, world: &mut World) -> Result<T> {
        let word = world.string(self.parameter)?;
        let found = self.table.iter().find(|(known, _)| known.eq_ignore_ascii_case(word.trim()));
        found.map(|&(_, meaning)| meaning).ok_or_else(|| {
            let words: Vec<&str> = self.table.iter().map(|&(word, _)| word).collect();
            let fault = format!("is `{}`, but must be one of: {}", excerpt(&word), words.join(" "));
            world.refusal(self.parameter, fault)
        })
    }
}
