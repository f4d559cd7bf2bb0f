//! One attempt at one parameter's value.

use std::sync::Arc;

use deferent_core::{BinaryOp, Budget, Code, Context, Error, ErrorKind, Inputs, Result, Value};
use deferent_ptolemy::Ptolemy;
use deferent_ptolemy::embedding::{Type, base_unit, convert, type_of};

use super::Environment;
use super::notebook::{Notes, Sight};
use super::scope::Inside;
use super::state::{Model, Outcome};
use super::substitution::Template;
use crate::facts::Kind;
use crate::text::placed;
use crate::tree::Id;

impl Model {
    /// The outcome means nothing if the notes name a stale parameter.
    pub(super) fn attempt(&self, env: &Environment, budget: &mut Budget, id: Id) -> (Outcome, Notes) {
        let scope = Inside::new(self, env.base, self.tree[id].container.unwrap_or(id), Sight::Of(id));
        scope.note_members_in(self.tree.written(id));
        let mut cx = Context::within(*budget, &Ptolemy, &scope, env.host, env.limits);
        let value =
            written_value(&mut cx, self.tree[id].kind, self.tree.written(id), || scope.has_met_stale());
        let outcome =
            match value.and_then(|value| value.map(|value| self.complete(&mut cx, id, value)).transpose()) {
                // A class may use a name that only the place of an instance gives.
                Err(error) if error.kind() == ErrorKind::Name && self.is_in_definition(id) => Ok(None),
                outcome => outcome.map_err(|error| self.locate(id, error)),
            };
        *budget = cx.budget();
        (outcome, scope.into_notes())
    }

    fn is_in_definition(&self, id: Id) -> bool {
        self.tree.outward(id).any(|id| self.tree[id].is_definition)
    }

    fn complete(&self, cx: &mut Context, id: Id, value: Value) -> Result<Value> {
        let value = self.as_declared(cx, id, value)?;
        match self.tree.base_unit(id) {
            Some(place) => cx.binary(BinaryOp::Multiply, value, base_unit(self.tree[id].name.clone(), place)),
            None => Ok(value),
        }
    }

    /// The value in the type that the file or the library declares for the parameter.
    pub(super) fn as_declared(&self, cx: &mut Context, id: Id, value: Value) -> Result<Value> {
        let written =
            self.tree.text(id, "_type").map(|source| source.text.trim()).filter(|text| !text.is_empty());
        let Some(declared) = written.or(self.tree[id].declared) else { return Ok(value) };
        match type_of(&cx.with_text(declared, |cx, code| cx.run(code, &mut []))?) {
            Type::Unknown => Ok(value),
            ty => convert(cx, value, &ty)
                .map_err(|error| error.with_help(format!("`{}` is declared as {ty}", self.tree[id].name))),
        }
    }

    fn locate(&self, id: Id, error: Error) -> Error {
        match &self.tree[id].text {
            Some(source) => placed(error, source),
            None => self.tree.fault(id, error),
        }
    }
}

/// Stops before it evaluates anything if `is_premature` once the names are resolved.
fn written_value(cx: &mut Context, kind: Kind, text: &str, is_premature: impl Fn() -> bool) -> Outcome {
    /// Each instance of a class parses the class's text again.
    const STEPS_PER_BYTE: usize = 8;
    cx.charge(text.len() * STEPS_PER_BYTE)?;
    if kind == Kind::String {
        let template = Template::parse(cx, text)?;
        return (!is_premature()).then(|| template.fill(cx)).transpose();
    }
    if text.trim().is_empty() {
        return Ok(None);
    }
    let code: Arc<Code> = cx.prepare(text, Inputs::Named(&[]))?;
    (!is_premature()).then(|| cx.run(&code, &mut [])).transpose()
}
