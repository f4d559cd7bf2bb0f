//! What is known of the classes in Ptolemy II's library.
//!
//! `classes.tsv` says which properties are parameters, with their declared types and their defaults. It was
//! recorded from Ptolemy II 8.0.1. A row whose parameter is `-` is about properties of that class.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// What an attribute's value means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// It has none.
    #[default]
    Plain,
    /// It is kept as it is, and is in no scope.
    Text,
    Expression,
    /// It is literal text, with `$` substitutions.
    String,
    /// It has none, but the attribute's parameters are in its container's scope.
    Scope,
}

/// A row of the table.
#[derive(Debug)]
pub struct Fact {
    pub name: &'static str,
    pub kind: Kind,
    /// An expression of the declared type.
    pub declared: Option<&'static str>,
    pub default: Option<&'static str>,
}

/// The rows about a class.
pub fn of_class(class: &str) -> &'static [Fact] {
    static FACTS: LazyLock<FxHashMap<&str, Vec<Fact>>> = LazyLock::new(|| {
        let mut facts = FxHashMap::<_, Vec<_>>::default();
        for row in include_str!("classes.tsv").lines().skip(1) {
            let mut cells = row.split('\t').map(|cell| Some(cell).filter(|cell| !cell.is_empty()));
            let [class, name, kind, declared, default] = std::array::from_fn(|_| cells.next().flatten());
            let kind = match kind {
                Some("expr") => Kind::Expression,
                Some("string") => Kind::String,
                Some("scope") => Kind::Scope,
                _ => Kind::Text,
            };
            let fact = Fact { name: name.unwrap_or_default(), kind, declared, default };
            facts.entry(class.unwrap_or_default()).or_default().push(fact);
        }
        facts
    });
    FACTS.get(class).map_or(&[], Vec::as_slice)
}

/// The row for a property: that of its container's class, or else that of its own.
pub fn of_property(container: &str, name: &str, class: &str) -> Option<&'static Fact> {
    let find = |class, name| of_class(class).iter().find(|fact| fact.name == name);
    find(container, name).filter(|_| name != "-").or_else(|| find(class, "-"))
}

/// What each new actor of a class has, beyond what the table says.
#[derive(Debug)]
pub struct Shape {
    /// Its full name.
    pub class: &'static str,
    /// The full name of its superclass.
    pub extends: &'static str,
    /// Its ports, in the order of `portList()`.
    pub ports: &'static [(&'static str, Flow)],
    /// Parameters, each with its text.
    pub defaults: &'static [(&'static str, &'static str)],
    /// The parameters that are in string mode.
    pub strings: &'static [&'static str],
}

/// Which way a port goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Input,
    Output,
    /// An input of any number of channels.
    Inputs,
    /// The input that feeds the parameter of the same name.
    Parameter,
}

pub const COMPOSITE: &str = "ptolemy.actor.TypedCompositeActor";
pub const PARAMETER: &str = "ptolemy.data.expr.Parameter";
pub const STRING_PARAMETER: &str = "ptolemy.data.expr.StringParameter";
pub const PORT_PARAMETER: &str = "ptolemy.actor.parameters.PortParameter";
pub const PARAMETER_PORT: &str = "ptolemy.actor.parameters.ParameterPort";
pub const SCOPE_EXTENDING: &str = "ptolemy.data.expr.ScopeExtendingAttribute";
pub const PORT: &str = "ptolemy.actor.TypedIOPort";
pub const RELATION: &str = "ptolemy.actor.TypedIORelation";
pub const BASE_UNIT: &str = "ptolemy.data.unit.BaseUnit";
pub const UNIT_CATEGORY: &str = "ptolemy.data.unit.UnitCategory";
