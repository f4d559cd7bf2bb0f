//! Carries out statements.

use deferent_core::{Context, Error, ErrorKind, Result, Session, Statement, Value};

use crate::convert::to_integer;
use crate::loaded::is_selectable;
use crate::selection::select;
use crate::syntax::{Action, Line, parse};
use crate::timer::start_timer;

pub(crate) fn parse_for_value(cx: &mut Context, source: &str) -> Result<Statement> {
    parse(cx, source).map(|line| Statement { target: line.action.map(|(_, name, _)| name), tree: line.tree })
}

pub(crate) fn parse_and_vet(cx: &mut Context, source: &str) -> Result<Line> {
    let line = parse(cx, source)?;
    if let Some((action, name, span)) = &line.action {
        vet(cx, action, name).map_err(|error| error.at(*span))?;
    }
    Ok(line)
}

pub(crate) fn execute(session: &mut Session, source: &str) -> Result<Value> {
    let (action, value) = session.evaluate(|cx| {
        let Line { action, tree } = parse_and_vet(cx, source)?;
        Ok::<_, Error>((action, cx.run_tree(tree, source)?))
    })?;
    let Some((action, name, span)) = action else { return Ok(value) };
    let outcome = match action {
        Action::Declare | Action::Assign => return session.assign(name, value),
        Action::Select(action) => session.evaluate(|cx| select(cx, &name, action)),
        Action::StartTimer => {
            let duration = session.evaluate(|cx| to_integer(cx, &value));
            start_timer(session, &name, duration)
        }
    };
    session.warnings = session.warnings.drain(..).map(|warning| warning.at(span)).collect();
    outcome.map(|()| Value::Nil).map_err(|error| error.at(span))
}

/// Checks that the action can be done to the variable of this name.
pub(crate) fn vet(cx: &Context, action: &Action, name: &str) -> Result<()> {
    match (action, cx.scope.variable(name)) {
        (Action::Declare, Some(_)) => {
            Err(Error::new(ErrorKind::Name, format!("`{name}` is declared already"))
                .with_help("leave out `var` to assign to it"))
        }
        (Action::Assign, Some(variable)) if variable.as_live().is_some() => Err(Error::wrong_type(format!(
            "`{name}` is a selection variable or a timer, and cannot be assigned to"
        ))),
        (Action::Assign, None) => Err(cx
            .unknown_name(name, false, [].iter())
            .with_help(format!("`var {name} = ...` declares a variable"))),
        (Action::Select(_), None) if !is_selectable(cx, name) => Err(cx.unknown_name(name, false, [].iter())),
        _ => Ok(()),
    }
}
