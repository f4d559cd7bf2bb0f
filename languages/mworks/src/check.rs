//! Finds syntax errors, unknown names and wrong numbers of arguments, and evaluates nothing.

use std::any::Any;
use std::path::Path;

use deferent_core::{Code, Context, Error, Expr, Inputs, Label, Result, Session, Tree, Value};
use rustc_hash::FxHashSet;

use crate::experiment::{Datum, Experiment, Reading};
use crate::load::{declare, declare_timers, keywords, open, with_tree};
use crate::snippet::Snippet;
use crate::statement::parse_and_vet;
use crate::syntax::{Action, Line, Parser, Syntax};

pub(crate) fn statement(session: &mut Session, source: &str) -> Result<()> {
    let action = session.evaluate(|cx| {
        let Line { action, tree } = parse_and_vet(cx, source)?;
        faults(cx, tree, &FxHashSet::default()).into_iter().next().map_or(Ok(action), Err)
    })?;
    if let Some((Action::Declare | Action::StartTimer, name, _)) = action {
        session.variables().set(name, Value::Nil);
    }
    Ok(())
}

/// The faults in a tree, in which the names of `components` may stand as well as those of variables.
fn faults(cx: &Context, tree: Tree, components: &FxHashSet<Label>) -> Vec<Error> {
    let component =
        |id| if let Expr::Name(name) = &tree[id] { components.get(&*name.text).cloned() } else { None };
    let used: Vec<Label> = tree.walk().filter_map(component).collect();
    let code = Code::resolve(cx, tree, "", Inputs::Named(&used));
    cx.unknown_names(&code).chain(code.wrong_counts(spreads)).collect()
}

/// Whether this argument stands for a number of them that only evaluation can tell.
fn spreads(argument: &Expr) -> bool {
    let Expr::Form(form, _) = argument else { return false };
    matches!((&**form as &dyn Any).downcast_ref(), Some(Syntax::Range | Syntax::Items))
}

pub(crate) fn file(session: &mut Session, path: &Path) -> Vec<Error> {
    let experiment = match open(session, path) {
        Ok(experiment) => experiment,
        Err(error) => return vec![error],
    };
    let variables = experiment.variables.iter().map(|variable| (&variable.name, &variable.place));
    let declared =
        variables.chain(experiment.selections.iter().map(|selection| (&selection.name, &selection.place)));
    let mut errors: Vec<Error> = declared
        .filter_map(|(name, place)| declare(session, name, place, |_| Ok(Value::Nil)).err())
        .collect();
    declare_timers(session, &experiment);
    errors.extend(experiment.selections.iter().filter_map(|selection| keywords(selection).err()));
    let components = experiment.components.iter().chain(&experiment.selectables).cloned().collect();
    for (text, reading) in expressions(&experiment) {
        errors.extend(session.evaluate(|cx| snippet(cx, text, reading, &components)));
    }
    in_order_without_repeats(errors)
}

/// Every text in the experiment that holds expressions.
fn expressions(experiment: &Experiment) -> Vec<(&Snippet, Reading)> {
    let mut data: Vec<&Datum> = experiment
        .variables
        .iter()
        .map(|variable| &variable.default)
        .chain(experiment.assignments.iter().map(|assignment| &assignment.value))
        .collect();
    let mut strict: Vec<&Snippet> = Vec::new();
    while let Some(datum) = data.pop() {
        match datum {
            Datum::Expression(text) | Datum::Number(_, text) | Datum::Items(text) => strict.push(text),
            Datum::List(items) => data.extend(items),
            Datum::Dictionary(entries) => data.extend(entries.iter().flat_map(|(key, value)| [key, value])),
            Datum::Text(_) => {}
        }
    }
    for selection in &experiment.selections {
        strict.extend(
            [&selection.nsamples, &selection.advance_on_accept, &selection.autoreset]
                .into_iter()
                .flatten()
                .chain([&selection.values]),
        );
    }
    let targets = experiment.assignments.iter().map(|assignment| (&assignment.target, Reading::Target));
    strict
        .into_iter()
        .map(|text| (text, Reading::Strict))
        .chain(targets)
        .chain(experiment.uses.iter().map(|used| (&used.text, used.reading)))
        .collect()
}

fn snippet(cx: &mut Context, text: &Snippet, reading: Reading, components: &FxHashSet<Label>) -> Vec<Error> {
    if reading == Reading::Target && text.variable().starts_with('#') {
        return Vec::new();
    }
    let grammar = |parser: &mut Parser| {
        if reading == Reading::Message { parser.string(None) } else { parser.bare_list() }
    };
    let found = with_tree(cx, text, grammar, |cx, tree| {
        let is_lone_word =
            matches!(tree[tree.root()].children()[..], [only] if matches!(tree[only], Expr::Name(_)));
        Ok(match reading {
            Reading::Lenient if is_lone_word => Vec::new(),
            Reading::Lenient => faults(cx, tree, components),
            _ => faults(cx, tree, &FxHashSet::default()),
        })
    });
    found.unwrap_or_else(|error| vec![error]).into_iter().map(|error| text.locate(error)).collect()
}

/// A fault in a statement macro is found at each of its uses, but is told once.
fn in_order_without_repeats(mut errors: Vec<Error>) -> Vec<Error> {
    let key = |error: &Error| {
        (
            error.file().map(|source| (source.file.clone(), source.first_line)),
            error.span().map(|span| span.range().start),
            error.message().to_owned(),
        )
    };
    errors.sort_by_cached_key(key);
    errors.dedup_by_key(|error| key(error));
    errors
}
