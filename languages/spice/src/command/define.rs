//! `define` and `undefine`.

use std::sync::Arc;

use deferent_core::{Error, ErrorKind, Result, Value, excerpt};

use super::Line;
use crate::syntax::{self, Cursor};
use crate::workspace::{Function, Workspace};

pub(super) fn define(line: &mut Line) -> Result<Value> {
    let cursor = &mut line.cursor;
    if cursor.is_at_end() {
        return Ok(line.session.evaluate(|cx| list(Workspace::of(cx.scope))));
    }
    let start = cursor.position();
    let name = cursor.name(false, "the name of a function")?.to_lowercase();
    if syntax::is_reserved(&name) {
        return Err(Error::syntax(
            format!("`{name}` is built in, and cannot be defined"),
            cursor.since(start),
        ));
    }
    let parameters = parameters(cursor)?;
    cursor.eat("=");
    let body = cursor.body();
    line.session.evaluate(|cx| syntax::check_body(cx, body))?;
    let function = Function { name: name.clone(), parameters, body: body.rest().trim_end().to_owned() };
    let variables = line.session.variables();
    let taken = function.body.len();
    let old = variables
        .state_mut::<Workspace>()
        .functions
        .insert((name, function.parameters.len()), Arc::new(function));
    variables.account(old.map_or(0, |old| old.body.len()), taken);
    Ok(Value::Nil)
}

pub(super) fn parameters(cursor: &mut Cursor) -> Result<Vec<String>> {
    cursor.expect("(")?;
    let parameter = |mut part: Cursor| {
        let name = part.name(false, "the name of a parameter")?;
        part.expect_end().map(|()| name.to_owned())
    };
    cursor.arguments()?.into_iter().map(parameter).collect()
}

fn list(workspace: &Workspace) -> Value {
    let line = |function: &Arc<Function>| {
        format!("{}({}) = {}", function.name, function.parameters.join(", "), function.body)
    };
    workspace.functions.values().map(line).collect::<Vec<_>>().join("\n").into()
}

pub(super) fn undefine(line: &mut Line) -> Result<Value> {
    let Line { mut cursor, .. } = *line;
    line.session.all_or_nothing(|session| {
        loop {
            let start = cursor.position();
            let name = cursor.name(false, "the name of a function")?.to_lowercase();
            let functions = &mut session.variables().state_mut::<Workspace>().functions;
            let removed: Vec<_> = functions.extract_if(.., |(known, _), _| *known == name).collect();
            if removed.is_empty() {
                return Err(Error::new(
                    ErrorKind::Name,
                    format!("no function `{}` has been defined", excerpt(&name)),
                )
                .at(cursor.since(start)));
            }
            session.variables().account(removed.iter().map(|(_, function)| function.body.len()).sum(), 0);
            if cursor.is_at_end() {
                return Ok(Value::Nil);
            }
        }
    })
}
