//! Changing a model, and finding which parameters that changes.

use deferent_core::{Error, Limits, Result, Value, excerpt};
use deferent_ptolemy::embedding::{to_string, type_of};

use super::Environment;
use super::state::{Model, Outcome, State};
use crate::facts;
use crate::tree::{Id, Role, Tree};

/// What a host can add to a model.
#[derive(Clone, Copy, Debug)]
pub enum Addition<'a> {
    /// An entity that holds others.
    Scope,
    /// An attribute whose parameters are in its container's scope.
    Extension,
    /// A class, which may extend the one at this path.
    Class(Option<&'a str>),
    /// An instance of the class at this path.
    Instance(&'a str),
    /// A parameter with this expression.
    Parameter(&'a str),
    /// A parameter in string mode with this text.
    String(&'a str),
    /// A parameter with this expression, and a port that feeds it.
    PortParameter(&'a str),
    /// A new base unit.
    BaseUnit,
}

impl Model {
    /// Replaces a parameter's text. Gives the parameters whose outcome changed.
    pub fn set(&mut self, env: &Environment, id: Id, text: &str) -> Vec<Id> {
        self.catch_up(env);
        self.tree.rewrite(id, text);
        let before = self.follow_tree();
        self.changed(env, before)
    }

    /// Replaces a parameter's text, and evaluates nothing.
    pub fn preset(&mut self, id: Id, text: &str) {
        self.tree.rewrite(id, text);
        self.follow_tree_later();
    }

    /// Declares a parameter's type, by an expression of that type.
    pub fn declare(&mut self, limits: &Limits, id: Id, ty: &str) -> Result<()> {
        let attribute = self.tree.open(limits, id, Role::Attribute, "_type", "ptolemy.actor.TypeAttribute");
        attribute.iter().for_each(|&attribute| self.tree.rewrite(attribute, ty));
        self.follow_tree_later();
        attribute.map(drop)
    }

    /// Adds an object at a path whose container exists.
    pub fn add(&mut self, limits: &Limits, path: &str, addition: Addition) -> Result<()> {
        let added = add(&mut self.tree, limits, path, addition);
        self.follow_tree_later();
        added
    }

    fn follow_tree_later(&mut self) {
        let stale = self.follow_tree();
        self.put_off.extend(stale.into_iter().map(|(id, _)| id));
    }

    fn catch_up(&mut self, env: &Environment) {
        std::mem::take(&mut self.put_off).into_iter().for_each(|id| self.settle(env, id));
    }

    /// Gives a parameter a value in place of its expression's, as a token at its port does.
    pub(crate) fn assign(&mut self, env: &Environment, id: Id, value: Value) -> Result<()> {
        self.assign_and_invalidate(env, id, value).map(drop)
    }

    /// As a token at the parameter's port. Gives what [`Model::set`] does.
    pub fn receive(&mut self, env: &Environment, id: Id, value: Value) -> Result<Vec<Id>> {
        self.catch_up(env);
        let before = self.assign_and_invalidate(env, id, value)?;
        Ok(self.changed(env, before))
    }

    fn assign_and_invalidate(
        &mut self,
        env: &Environment,
        id: Id,
        value: Value,
    ) -> Result<Vec<(Id, Outcome)>> {
        let value =
            self.as_declared(&mut env.context(), id, value).map_err(|error| self.tree.fault(id, error))?;
        let before = self.invalidate(vec![id]);
        self.set_questions(id, Vec::new());
        self.set_state(id, State::Settled(Ok(Some(value))));
        Ok(before)
    }

    fn changed(&mut self, env: &Environment, mut before: Vec<(Id, Outcome)>) -> Vec<Id> {
        before.sort_by_key(|&(id, _)| id);
        before.dedup_by_key(|&mut (id, _)| id);
        before.retain(|(id, old)| !is_same(old, &self.outcome(env, *id)));
        before.into_iter().map(|(id, _)| id).filter(|&id| self.tree.is_listed(id)).collect()
    }
}

fn is_same(old: &Outcome, new: &Outcome) -> bool {
    match (old, new) {
        (Ok(Some(old)), Ok(Some(new))) => type_of(old) == type_of(new) && is_same_value(old, new),
        (Err(old), Err(new)) => old.message() == new.message(),
        _ => matches!((old, new), (Ok(None), Ok(None))),
    }
}

/// Printing shows everything but a number's last digits.
fn is_same_value(old: &Value, new: &Value) -> bool {
    let bits = |value: &Value| value.to_complex().map(|z| (z.re.to_bits(), z.im.to_bits()));
    let all = |old: &mut dyn Iterator<Item = Value>, new: &mut dyn Iterator<Item = Value>| {
        deferent_core::with_stack(|| old.zip(new).all(|(old, new)| is_same_value(&old, &new)))
    };
    match (old, new) {
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && all(&mut a.iter(), &mut b.iter()),
        (Value::Matrix(a), Value::Matrix(b)) => {
            a.shape() == b.shape() && all(&mut a.cells().iter(), &mut b.cells().iter())
        }
        (Value::Record(a), Value::Record(b)) => {
            a.labels() == b.labels() && all(&mut a.values().iter().cloned(), &mut b.values().iter().cloned())
        }
        (Value::Object(a), Value::Object(b)) => {
            a.to_plain().zip(b.to_plain()).is_none_or(|(a, b)| is_same_value(&a, &b))
                && to_string(old) == to_string(new)
        }
        _ => {
            bits(old) == bits(new)
                && (old.to_integer().is_none() && bits(old).is_some() || to_string(old) == to_string(new))
        }
    }
}

fn add(tree: &mut Tree, limits: &Limits, path: &str, addition: Addition) -> Result<()> {
    let (container, name) = path.rsplit_once('.').unwrap_or(("", path));
    let container = tree.find(container)?;
    if name.is_empty() || tree.any_child(container, name).is_some() {
        return Err(Error::bad_value(format!("cannot add `{}`: the name is empty or taken", excerpt(path))));
    }
    let (role, class, text) = match addition {
        Addition::Scope | Addition::Class(_) | Addition::Instance(_) => {
            (Role::Entity, facts::COMPOSITE, None)
        }
        Addition::Extension => (Role::Attribute, facts::SCOPE_EXTENDING, None),
        Addition::Parameter(text) => (Role::Attribute, facts::PARAMETER, Some(text)),
        Addition::String(text) => (Role::Attribute, facts::STRING_PARAMETER, Some(text)),
        Addition::PortParameter(text) => (Role::Attribute, facts::PORT_PARAMETER, Some(text)),
        Addition::BaseUnit => (Role::Attribute, facts::BASE_UNIT, Some("1.0")),
    };
    let id = match addition {
        Addition::Class(Some(class)) | Addition::Instance(class) => {
            let found = tree.find(class).ok().filter(|&id| tree[id].is_definition);
            let class = found.ok_or_else(|| {
                tree.missing("class", class, tree.ids().filter(|&id| tree[id].is_definition))
            })?;
            tree.instantiate(limits, class, container, name)?
        }
        _ => tree.open(limits, container, role, name, class)?,
    };
    tree.node_mut(id).is_definition = matches!(addition, Addition::Class(_));
    text.into_iter().for_each(|text| tree.rewrite(id, text));
    if let Addition::BaseUnit = addition {
        tree.open(limits, id, Role::Attribute, "category", facts::UNIT_CATEGORY)?;
    }
    Ok(())
}
