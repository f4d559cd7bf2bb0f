//! What follows a name and an opening parenthesis: a call, or the name of a voltage or a current.

use std::f64::consts::PI;

use deferent_core::{BinaryOp, Builtin, Expr, NodeId, Result};

use super::{Parser, Reading};
use crate::library;
use crate::lookup::Plots;
use crate::workspace::settings;

/// Each name that takes a node or a device, the vector that it reads, and the function that it applies.
const PROBES: [(&str, &str, Option<&str>); 13] = [
    ("v", "v", None),
    ("vm", "v", Some("mag")),
    ("vp", "v", Some("ph")),
    ("vr", "v", Some("re")),
    ("vi", "v", Some("im")),
    ("vdb", "v", Some("db")),
    ("i", "i", None),
    ("img", "i", Some("mag")),
    ("ip", "i", Some("ph")),
    ("ir", "i", Some("re")),
    ("ii", "i", Some("im")),
    ("idb", "i", Some("db")),
    ("p", "p", None),
];

const TAKE_ANGLES: [&str; 6] = ["sin", "cos", "tan", "sinh", "cosh", "tanh"];
const GIVE_ANGLES: [&str; 8] = ["asin", "acos", "atan", "asinh", "acosh", "atanh", "ph", "phase"];

/// Whether `define` must refuse this lower-case name.
pub(crate) fn is_reserved(name: &str) -> bool {
    PROBES.iter().any(|&(probe, ..)| probe == name)
        || (library::all().get(name).is_some() && !["max", "min"].contains(&name))
}

impl<'s, 'cx: 's> Parser<'s, '_, 'cx> {
    pub(super) fn call(&mut self, name: &'s str, start: usize) -> Result<NodeId> {
        let (plot, last) = name.split_at(name.rfind('.').map_or(0, |dot| dot + 1));
        if let Some(&(_, quantity, function)) =
            PROBES.iter().find(|(probe, ..)| probe.eq_ignore_ascii_case(last))
        {
            let value = self.probe(&format!("{plot}{quantity}"), start)?;
            return function.map_or(Ok(value), |function| self.apply(function, vec![value], start));
        }
        if let Some(expanded) = self.user_call(name, start)? {
            return Ok(expanded);
        }
        let lower = name.to_lowercase();
        let host = self.cx.scope.function(name);
        let takes_one =
            |builtin: &Builtin| builtin.overloads().iter().all(|overload| overload.parameters.len() == 1);
        let arguments = match host.as_ref().or(library::all().get(&lower)) {
            // Its one argument may hold the comma operator.
            Some(builtin) if takes_one(builtin) => vec![self.parenthesised()?],
            None if let Some(vector) = self.stored_vector(name) => {
                return self.push(Expr::name(&vector), start);
            }
            _ => self
                .arguments()?
                .into_iter()
                .map(|argument| self.elsewhere(argument))
                .collect::<Result<_>>()?,
        };
        self.apply(if host.is_some() { name } else { &lower }, arguments, start)
    }

    pub(super) fn arguments(&mut self) -> Result<Vec<Reading<'s>>> {
        Ok(self
            .at
            .cursor
            .arguments()?
            .into_iter()
            .map(|cursor| Reading { cursor, ..self.at.clone() })
            .collect())
    }

    /// Takes the rest of a name such as `Id(M1)`, if there is such a vector.
    fn stored_vector(&mut self, name: &str) -> Option<String> {
        let mut ahead = self.at.cursor;
        let whole = format!("{name}({})", ahead.node().ok().filter(|_| ahead.eat(")"))?);
        Plots::of(self.cx.scope).find(&whole)?;
        self.at.cursor = ahead;
        Some(whole)
    }

    /// `v(a)`, `v(a,b)` or `i(x)`
    fn probe(&mut self, quantity: &str, start: usize) -> Result<NodeId> {
        let is_voltage = quantity.ends_with('v');
        let first = self.at.cursor.node()?;
        let second = if is_voltage && self.eat(",") { Some(self.at.cursor.node()?) } else { None };
        self.at.cursor.expect(")")?;
        let mut vector = |node| {
            let expr = match self.at.node(node) {
                Some("0") if is_voltage => Expr::Literal(0.0.into()),
                Some(node) => Expr::name(&format!("{quantity}({node})")),
                None => return self.name(node, start),
            };
            self.push(expr, start)
        };
        match (vector(first)?, second.map(vector).transpose()?) {
            (first, Some(second)) => self.join(first, BinaryOp::Subtract, second, start),
            (first, None) => Ok(first),
        }
    }

    /// A call of a built-in. The built-ins know only radians.
    fn apply(&mut self, function: &str, mut arguments: Vec<NodeId>, start: usize) -> Result<NodeId> {
        let in_degrees = settings(self.cx).in_degrees;
        if in_degrees
            && TAKE_ANGLES.contains(&function)
            && let Some(angle) = arguments.first_mut()
        {
            *angle = self.scaled(*angle, PI / 180.0, start)?;
        }
        let target = self.push(Expr::name(function), start)?;
        let call = self.push(Expr::Call(target, arguments.into()), start)?;
        if in_degrees && GIVE_ANGLES.contains(&function) {
            self.scaled(call, 180.0 / PI, start)
        } else {
            Ok(call)
        }
    }

    fn scaled(&mut self, value: NodeId, factor: f64, start: usize) -> Result<NodeId> {
        let factor = self.push(Expr::Literal(factor.into()), start)?;
        self.join(value, BinaryOp::Multiply, factor, start)
    }
}
