//! Unit systems. A system is a script: `base NAME` declares a base unit, and `NAME = EXPRESSION` any other.

use deferent_core::{Label, Value};

use crate::embedding::base_unit;
use crate::lexical::is_name;

/// The built-in systems, each with the parts of its script.
const SYSTEMS: [(&str, &[&str]); 3] = [
    ("basic", &[include_str!("basic.units")]),
    ("cgs", &[include_str!("cgs.units"), include_str!("physics.units"), include_str!("customary.units")]),
    ("electronic", &[include_str!("electronic.units"), include_str!("physics.units")]),
];

/// The names of the built-in systems.
pub fn names() -> impl Iterator<Item = &'static str> {
    SYSTEMS.iter().map(|&(name, _)| name)
}

/// The script of a built-in system.
pub fn script(name: &str) -> Option<String> {
    SYSTEMS.iter().find(|&&(known, _)| known == name).map(|(_, parts)| parts.concat())
}

/// If `statement` is `base NAME`: the name, and one of that unit. Units print in the order of their `place`.
pub fn base(statement: &str, place: usize) -> Option<(Label, Value)> {
    let code = statement.split("//").next()?;
    let ["base", name] = code.split_whitespace().collect::<Vec<_>>()[..] else { return None };
    is_name(name).then(|| (name.into(), base_unit(name.into(), place)))
}
