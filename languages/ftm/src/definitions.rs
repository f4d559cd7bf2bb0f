//! Named values. A definition is kept, and is evaluated again when a name that it uses is defined anew.

use std::collections::HashMap;
use std::sync::Arc;

use deferent_core::{Context, Label, Result, Session, Source, Tree, Value};
use indexmap::IndexMap;

use crate::assign::Variable;
use crate::atom::single;
use crate::syntax::{Parser, Setting, tokens};

#[derive(Debug)]
pub(crate) struct Definition {
    pub name: Label,
    source: String,
    /// The tokens of `source` that come before the definition proper.
    skipped: usize,
    is_variable: bool,
    uses: Vec<Label>,
}

#[derive(Clone, Debug, Default)]
struct Definitions(IndexMap<Label, Arc<Definition>>);

impl Definition {
    pub fn new(name: &str, source: &str, skipped: usize, is_variable: bool) -> Self {
        let uses = tokens(source)
            .unwrap_or_default()
            .windows(2)
            .filter(|pair| pair[0].is("$"))
            .map(|pair| pair[1].text.into())
            .collect();
        Self { name: name.into(), source: source.to_owned(), skipped, is_variable, uses }
    }

    pub fn parse(&self, cx: &Context) -> Result<(Tree, bool)> {
        cx.limits.check_source(&self.source)?;
        Parser::new(cx, &tokens(&self.source)?[self.skipped..], Setting::Definition)
            .definition(self.is_variable)
    }

    /// Gives the name its value, and returns that.
    fn evaluate(&self, session: &mut Session) -> Result<Value> {
        let (value, stored) = session.evaluate(|cx| {
            let (tree, is_variable) = self.parse(cx)?;
            let span = tree.span(tree.root());
            let value = cx.run_tree(tree, &self.source).and_then(single).map_err(|error| error.at(span))?;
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

/// Runs `work`, whose errors and warnings have their places in `source`.
pub(crate) fn within<T>(
    session: &mut Session,
    source: Source,
    work: impl FnOnce(&mut Session) -> Result<T>,
) -> Result<T> {
    let (source, earlier) = (Arc::new(source), session.warnings.len());
    let result = work(session);
    let later: Vec<_> = session.warnings.drain(earlier..).map(|warning| warning.within(&source)).collect();
    session.warnings.extend(later);
    result.map_err(|error| error.within(&source))
}

/// If it fails, or one that uses it then does, no name changes.
pub(crate) fn define(session: &mut Session, definition: Definition) -> Result<Value> {
    let users = session.evaluate(|cx| {
        cx.state::<Definitions>().map(|known| known.users_of(&definition.name)).unwrap_or_default()
    });
    let evaluate_all = |session: &mut Session| {
        let value = definition.evaluate(session)?;
        for user in
            in_order(users.iter().map(|user| &**user).collect()).into_iter().map(|position| &users[position])
        {
            let source = crate::patch::source(format!("the definition of {}", user.name), &user.source);
            within(session, source, |session| user.evaluate(session))?;
        }
        Ok(value)
    };
    let value = if users.is_empty() { evaluate_all(session) } else { session.all_or_nothing(evaluate_all) }?;
    session.variables().state_mut::<Definitions>().0.insert(definition.name.clone(), Arc::new(definition));
    Ok(value)
}

impl Definitions {
    /// The others that use a name, directly or not.
    fn users_of(&self, name: &Label) -> Vec<Arc<Definition>> {
        let mut users: HashMap<&Label, Vec<&Arc<Definition>>> = HashMap::new();
        for user in self.0.values().filter(|user| user.name != *name) {
            user.uses.iter().for_each(|used| users.entry(used).or_default().push(user));
        }
        let (mut found, mut unvisited) = (IndexMap::new(), vec![name]);
        while let Some(used) = unvisited.pop() {
            for user in users.remove(used).unwrap_or_default() {
                unvisited.push(&user.name);
                found.insert(&user.name, user.clone());
            }
        }
        found.into_values().collect()
    }
}

/// The positions of definitions, each after those that it uses. A circle is cut where it is met.
pub(crate) fn in_order(definitions: Vec<&Definition>) -> Vec<usize> {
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
