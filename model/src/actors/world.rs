//! Reading a model's settings, and wording its faults.

use deferent_core::{Error, Result, Value, excerpt};
use deferent_ptolemy::embedding::{Type, bare, convert, to_string, type_of};

use crate::parameters::{Environment, Model};
use crate::tree::{Id, Role, Tree};

/// A model, with what it takes to evaluate its parameters.
pub(crate) struct World<'a> {
    pub model: &'a mut Model,
    pub env: &'a Environment<'a>,
}

impl World<'_> {
    pub fn reborrow(&mut self) -> World<'_> {
        World { model: self.model, env: self.env }
    }

    pub fn tree(&self) -> &Tree {
        self.model.tree()
    }

    pub fn value(&mut self, parameter: Id) -> Result<Value> {
        self.model.value(self.env, parameter)
    }

    pub fn value_as(&mut self, parameter: Id, ty: &Type) -> Result<Value> {
        let value = self.value(parameter)?;
        convert(&mut self.env.context(), value, ty).map_err(|error| self.blame(parameter, error))
    }

    pub fn real(&mut self, parameter: Id) -> Result<f64> {
        self.value_as(parameter, &Type::Double).map(real)
    }

    pub fn truth(&mut self, parameter: Id) -> Result<bool> {
        Ok(matches!(self.value_as(parameter, &Type::Bool)?, Value::Bool(true)))
    }

    /// A parameter's type: that of its value, raised to what `types` says may be assigned to it.
    pub fn parameter_type(&mut self, parameter: Id, types: &[Type]) -> Result<Type> {
        match (self.value(parameter), &types[parameter.index()]) {
            (Ok(value), assigned) => Ok(assigned.join(&type_of(&value))),
            (Err(error), Type::Unknown) => Err(error),
            (Err(_), assigned) => Ok(assigned.clone()),
        }
    }

    /// The text of a string parameter, or of an attribute that is only text.
    pub fn string(&mut self, attribute: Id) -> Result<String> {
        if self.tree().is_parameter(attribute) {
            return Ok(match self.value(attribute)? {
                Value::Text(text) => (*text).to_owned(),
                other => to_string(&other),
            });
        }
        Ok(self.tree()[attribute].text.as_ref().map(|source| source.text.clone()).unwrap_or_default())
    }

    /// The attribute of this name, unless it is missing or blank.
    pub fn setting(&self, owner: Id, name: &str) -> Option<Id> {
        let is_written = self.tree().text(owner, name).is_some_and(|source| !source.text.trim().is_empty());
        self.tree().child(owner, Role::Attribute, name).filter(|_| is_written)
    }

    /// A setting that is off unless written.
    pub fn flag(&mut self, owner: Id, name: &str) -> Result<bool> {
        self.setting(owner, name).map_or(Ok(false), |id| self.truth(id))
    }

    pub fn integer(&mut self, owner: Id, name: &str) -> Result<Option<i64>> {
        let Some(id) = self.setting(owner, name) else { return Ok(None) };
        Ok(self.value_as(id, &Type::Long)?.to_integer())
    }

    /// The type that a port's `_type` declares.
    pub fn written_type(&mut self, port: Id) -> Result<Option<Type>> {
        let Some(id) = self.setting(port, "_type") else { return Ok(None) };
        Ok(Some(type_of(&self.value(id)?)).filter(|ty| *ty != Type::Unknown))
    }

    /// An element's path, for a message.
    pub fn name(&self, id: Id) -> String {
        let path = if id == Id::TOP { self.tree()[id].name.to_string() } else { self.tree().path(id) };
        format!("`{}`", excerpt(&path))
    }

    /// An error about the way that an element is set up. `fault` completes a sentence about it.
    pub fn refusal(&self, id: Id, fault: impl std::fmt::Display) -> Error {
        self.tree().fault(id, Error::bad_value(format!("{} {fault}", self.name(id))))
    }

    /// Says which element an error arose in.
    pub fn blame(&self, id: Id, error: Error) -> Error {
        self.blame_at(id, "", error)
    }

    /// As [`World::blame`], with words that say when.
    pub fn blame_at(&self, id: Id, when: &str, error: Error) -> Error {
        self.tree().fault(id, error.in_context(format_args!("in {}{when}", self.name(id))))
    }
}

/// The number in a double, without its units. Nil gives NaN.
pub(super) fn real(double: Value) -> f64 {
    bare(double).to_real().unwrap_or(f64::NAN)
}

/// A value as the language prints it, cut short for a message.
pub(super) fn shown(value: &Value) -> String {
    excerpt(&to_string(value))
}
