//! Named values. A definition is kept, and is evaluated again when a name that it uses is defined anew.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use deferent_core::{Context, Label, Result, Session, Tree, Value};
use indexmap::{IndexMap, IndexSet};

use crate::list::single;
use crate::places;
use crate::syntax::{Parser, Setting, scan, tokens};
use crate::variable::Variable;

#[derive(Debug)]
pub(crate) struct Definition {
    name: Label,
    source: String,
    /// The tokens of `source` that come before the definition proper.
    skipped: usize,
    is_variable: bool,
    uses: Vec<Label>,
}

#[derive(Clone, Debug, Default)]
struct Definitions {
    by_name: IndexMap<Label, Arc<Definition>>,
    /// For each name, the positions of the definitions that use it.
    users: HashMap<Label, BTreeSet<usize>>,
}

impl Definition {
    pub fn new(name: &str, source: &str, skipped: usize, is_variable: bool) -> Self {
        let (mut uses, mut follows_dollar) = (IndexSet::new(), false);
        for token in scan(source).flatten() {
            if std::mem::replace(&mut follows_dollar, token.is("$")) {
                uses.insert(token.text);
            }
        }
        let uses = uses.into_iter().map(Label::from).collect();
        Self { name: name.into(), source: source.to_owned(), skipped, is_variable, uses }
    }

    pub fn parse(&self, cx: &Context) -> Result<(Tree, bool)> {
        Parser::new(cx, &tokens(cx, &self.source)?[self.skipped..], Setting::Definition)
            .definition(self.is_variable)
    }

    /// Gives the name its value, and returns that.
    fn evaluate(&self, session: &mut Session, result: Use) -> Result<Value> {
        let (value, stored) = session.evaluate(|cx| {
            let (tree, is_variable) = self.parse(cx)?;
            let span = tree.span(tree.root());
            let value = cx.run_tree(tree, &self.source).and_then(single).map_err(|error| error.at(span))?;
            if result == Use::Shown {
                cx.limits.check_output(&value)?;
            }
            let stored = if is_variable {
                Value::object(Variable::holding(cx, value.clone())?)
            } else {
                value.clone()
            };
            Result::Ok((value, stored))
        })?;
        session.variables().set(self.name.clone(), stored);
        Ok(value)
    }
}

/// What becomes of a definition's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    /// It is a statement's result, so the output limit holds.
    Shown,
    Kept,
}

/// If it fails, or one that uses it then does, no name changes.
pub(crate) fn define(session: &mut Session, definition: Arc<Definition>, result: Use) -> Result<Value> {
    let users = session.evaluate(|cx| match cx.state::<Definitions>() {
        Some(known) => known.users_of(cx, &definition.name),
        None => Ok(Vec::new()),
    })?;
    let evaluate_all = |session: &mut Session| {
        let value = definition.evaluate(session, result)?;
        for user in in_order(&users).into_iter().map(|position| &users[position]) {
            let source = places::source(format!("the definition of {}", user.name), &user.source);
            places::within(session, &source, |session| user.evaluate(session, Use::Kept))?;
        }
        Ok(value)
    };
    let value = if users.is_empty() { evaluate_all(session) } else { session.all_or_nothing(evaluate_all) }?;
    session.variables().state_mut::<Definitions>().insert(definition);
    Ok(value)
}

impl Definitions {
    fn insert(&mut self, definition: Arc<Definition>) {
        let (position, replaced) = self.by_name.insert_full(definition.name.clone(), definition.clone());
        for used in replaced.iter().flat_map(|old| &old.uses) {
            self.users.entry(used.clone()).or_default().remove(&position);
        }
        for used in &definition.uses {
            self.users.entry(used.clone()).or_default().insert(position);
        }
    }

    /// The others that use a name, directly or not.
    fn users_of(&self, cx: &mut Context, name: &Label) -> Result<Vec<Arc<Definition>>> {
        /// To find a use, to put it in order, and to start an evaluation.
        const STEPS_PER_USE: usize = 256;
        let (mut found, mut unvisited) = (IndexSet::new(), vec![name]);
        while let Some(used) = unvisited.pop() {
            for &position in self.users.get(used).into_iter().flatten() {
                cx.charge(STEPS_PER_USE)?;
                let user = &self.by_name[position].name;
                if user != name && found.insert(position) {
                    unvisited.push(user);
                }
            }
        }
        Ok(found.into_iter().map(|position| self.by_name[position].clone()).collect())
    }
}

/// The positions of definitions, each after those that it uses. A circle is cut where it is met.
pub(crate) fn in_order(definitions: &[Arc<Definition>]) -> Vec<usize> {
    let positions: HashMap<&Label, usize> =
        definitions.iter().enumerate().map(|(position, definition)| (&definition.name, position)).collect();
    let (mut order, mut is_met) = (Vec::new(), vec![false; definitions.len()]);
    let mut pending: Vec<(usize, bool)> =
        (0..definitions.len()).rev().map(|position| (position, false)).collect();
    while let Some((position, is_ready)) = pending.pop() {
        if is_ready {
            order.push(position);
        } else if !std::mem::replace(&mut is_met[position], true) {
            pending.push((position, true));
            pending.extend(
                definitions[position].uses.iter().filter_map(|used| Some((*positions.get(used)?, false))),
            );
        }
    }
    order
}
