//! Takes in an experiment: its plain variables, then its top-level assignments, then its selection variables.

use std::path::Path;

use deferent_core::{
    Array, Context, Error, Expr, Label, NodeId, Result, Session, Tree, Value, excerpt, with_stack,
};

use crate::convert::{number, to_boolean, to_integer};
use crate::experiment::{self, Assignment, Datum, Experiment, NumberType};
use crate::loaded::Loaded;
use crate::selection::{Order, Selection};
use crate::snippet::Snippet;
use crate::statement::vet;
use crate::syntax::{Action, Cast, Parser};
use crate::timer::Timer;
use crate::{Dictionary, Display};

/// Reads an experiment, and takes in all of it that needs no evaluation.
pub(crate) fn open(session: &mut Session, path: &Path) -> Result<Experiment> {
    let experiment = session.evaluate(|cx| experiment::read(cx, path))?;
    let loaded = session.variables().state_mut::<Loaded>();
    loaded.macros.extend(experiment.macros.clone());
    loaded.selectables.extend(experiment.selectables.iter().cloned());
    loaded.python_files.extend(experiment.python_files.iter().cloned());
    loaded.folder = path.parent().map(Path::to_owned).unwrap_or_default();
    Ok(experiment)
}

pub(crate) fn load(session: &mut Session, path: &Path) -> Result<()> {
    let experiment = open(session, path)?;
    for variable in &experiment.variables {
        declare(session, &variable.name, &variable.place, |cx| evaluate(cx, &variable.default))?;
    }
    for assignment in &experiment.assignments {
        assign(session, assignment)?;
    }
    for selection in &experiment.selections {
        declare(session, &selection.name, &selection.place, |cx| {
            make_selection(cx, selection).map(Value::object)
        })?;
    }
    declare_timers(session, &experiment);
    Ok(())
}

pub(crate) fn declare(
    session: &mut Session,
    name: &Label,
    place: &Snippet,
    value: impl FnOnce(&mut Context) -> Result<Value>,
) -> Result<()> {
    let value = session
        .evaluate(|cx| vet(cx, &Action::Declare, name).and_then(|()| value(cx)))
        .map_err(|error| place.locate(error))?;
    session.variables().set(name.clone(), value);
    Ok(())
}

pub(crate) fn declare_timers(session: &mut Session, experiment: &Experiment) {
    for name in &experiment.timers {
        if session.evaluate(|cx| cx.scope.variable(name).is_none()) {
            session.variables().set(name.clone(), Timer::unstarted());
        }
    }
}

/// Parses a snippet by `grammar`, and hands the tree to `work`. Errors and warnings get their place in the file.
pub(crate) fn with_tree<T>(
    cx: &mut Context,
    snippet: &Snippet,
    grammar: impl FnOnce(&mut Parser) -> Result<NodeId>,
    work: impl FnOnce(&mut Context, Tree) -> Result<T>,
) -> Result<T> {
    let mut parser = Parser::new(cx, snippet);
    let result = grammar(&mut parser).and_then(|root| parser.finish(root)).and_then(|tree| work(cx, tree));
    cx.take_warnings().into_iter().for_each(|warning| cx.warn(snippet.locate(warning)));
    result.map_err(|error| snippet.locate(error))
}

fn run(
    cx: &mut Context,
    snippet: &Snippet,
    grammar: impl FnOnce(&mut Parser) -> Result<NodeId>,
) -> Result<Value> {
    with_tree(cx, snippet, grammar, |cx, tree| cx.run_tree(tree, ""))
}

fn evaluate(cx: &mut Context, datum: &Datum) -> Result<Value> {
    let value = with_stack(|| match datum {
        Datum::Expression(snippet) => run(cx, snippet, |parser| parser.expression()),
        Datum::Items(snippet) => run(cx, snippet, |parser| parser.bare_list()),
        Datum::Number(ty, snippet) => typed_number(cx, *ty, snippet),
        Datum::Text(text) => Ok(text.as_str().into()),
        Datum::List(items) => {
            Ok(Array::new(items.iter().map(|item| evaluate(cx, item)).collect::<Result<_>>()?).into())
        }
        Datum::Dictionary(entries) => entries
            .iter()
            .map(|(key, value)| Ok((evaluate(cx, key)?, evaluate(cx, value)?)))
            .collect::<Result<Dictionary>>()
            .map(Value::object),
    })?;
    cx.admit(value)
}

fn typed_number(cx: &mut Context, ty: NumberType, snippet: &Snippet) -> Result<Value> {
    let text = snippet.text().trim();
    let plain = text.parse::<f64>().ok().filter(|_| text.ends_with(|c: char| c.is_ascii_digit() || c == '.'));
    let (cast, name, fits) = match ty {
        NumberType::Boolean => (Cast::Boolean, "a boolean", plain.is_none_or(|x| x == 0.0 || x == 1.0)),
        NumberType::Integer => (Cast::Integer, "an integer", plain.is_none_or(|x| x.fract() == 0.0)),
        NumberType::Float => (Cast::Float, "a float", true),
    };
    if !fits {
        return Err(snippet.locate(Error::bad_value(format!("{} is not {name}", excerpt(text)))));
    }
    with_tree(
        cx,
        snippet,
        |parser| parser.expression(),
        |cx, tree| cx.run_tree(tree, "").and_then(|value| cast.apply(cx, &value)),
    )
}

fn assign(session: &mut Session, Assignment { target, operator, value }: &Assignment) -> Result<()> {
    let (name, target) = (target.variable(), target.followed());
    if name == "#mainScreenInfo" {
        let info = session.evaluate(|cx| evaluate(cx, value))?;
        session.variables().state_mut::<Loaded>().display = display_of(&info);
    }
    if name.starts_with('#') {
        return Ok(());
    }
    if let Err(warning) = session.evaluate(|cx| vet(cx, &Action::Assign, name)) {
        session.warnings.push(target.locate(warning));
        return Ok(());
    }
    let new = session.evaluate(|cx| {
        let value = Expr::Literal(evaluate(cx, value)?);
        run(cx, target, |parser| {
            parser.push(value, target.range.start).and_then(|value| parser.assignment(name, *operator, value))
        })
    })?;
    session.variables().set(name.into(), new);
    Ok(())
}

fn display_of(info: &Value) -> Display {
    let figure = |key: &str| number(info.downcast::<Dictionary>()?.get(&key.into())?).filter(|&x| x > 0.0);
    let geometry = || Some([figure("width")?, figure("height")?, figure("distance")?]);
    Display { geometry: geometry(), refresh_rate: figure("refresh_rate_hz") }
}

const ORDERS: [(&str, Order); 5] = [
    ("sequential", Order::Ascending),
    ("sequential_ascending", Order::Ascending),
    ("sequential_descending", Order::Descending),
    ("random_with_replacement", Order::WithReplacement),
    ("random_without_replacement", Order::WithoutReplacement),
];

/// Each sampling method, and whether `nsamples` counts whole cycles under it.
const SAMPLING_METHODS: [(&str, bool); 2] = [("cycles", true), ("samples", false)];

/// The meaning of a bare word, in any case. The first choice is the default.
fn keyword<T: Copy>(word: Option<&Snippet>, choices: &[(&str, T)]) -> Result<T> {
    let Some(word) = word.filter(|word| !word.text().trim().is_empty()) else { return Ok(choices[0].1) };
    choices
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(word.text().trim()))
        .map(|&(_, meaning)| meaning)
        .ok_or_else(|| {
            let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
            word.locate(Error::bad_value(format!(
                "`{}` is not one of {}",
                excerpt(word.text()),
                names.join(", ")
            )))
        })
}

/// The order of a selection variable, and whether it counts cycles.
pub(crate) fn keywords(selection: &experiment::Selection) -> Result<(Order, bool)> {
    Ok((
        keyword(selection.order.as_ref(), &ORDERS)?,
        keyword(selection.sampling_method.as_ref(), &SAMPLING_METHODS)?,
    ))
}

fn make_selection(cx: &mut Context, declared: &experiment::Selection) -> Result<Selection> {
    let optional = |cx: &mut Context, snippet: &Option<Snippet>, default: Value| {
        snippet.as_ref().map_or(Ok(default), |snippet| run(cx, snippet, |parser| parser.expression()))
    };
    let flag =
        |cx: &mut Context, snippet| optional(cx, snippet, false.into()).map(|value| to_boolean(cx, &value));
    let (order, counts_cycles) = keywords(declared)?;
    let values = match run(cx, &declared.values, |parser| parser.bare_list())? {
        Value::Array(values) if !values.is_empty() => values,
        _ => return Err(Error::bad_value("a selection variable needs at least one value")),
    };
    let samples = optional(cx, &declared.nsamples, 1i64.into()).map(|value| to_integer(cx, &value))?;
    let samples = usize::try_from(samples)
        .ok()
        .filter(|&samples| samples > 0)
        .ok_or_else(|| Error::bad_value(format!("`nsamples` must be at least 1, but is {samples}")))?;
    let allowed = samples.saturating_mul(if counts_cycles { values.len() } else { 1 });
    let (advances_on_accept, resets_itself) =
        (flag(cx, &declared.advance_on_accept)?, flag(cx, &declared.autoreset)?);
    Ok(Selection { values, order, allowed, advances_on_accept, resets_itself, draws: Default::default() })
}
