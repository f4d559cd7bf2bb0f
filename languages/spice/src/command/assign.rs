//! `let` and `unlet`.

use std::sync::Arc;

use deferent_core::{Context, Error, Result, Session, Value, Variables};

use super::{Line, Mode, next_value, stored, writable};
use crate::lookup::Plots;
use crate::syntax::Cursor;
use crate::vector::Vector;
use crate::workspace::{Address, CONSTANTS, Workspace, store};
use crate::{index, scale};

/// What one assignment does, once it can no longer fail.
enum Change {
    Whole(Value),
    /// The real numbers of `new` take the place of those of `old` from `start` on.
    Part {
        old: Vector,
        start: usize,
        new: Vector,
    },
}

impl Change {
    fn apply(self, variables: &mut Variables, address: Address) {
        let value = match self {
            Self::Whole(value) => value,
            Self::Part { mut old, start, new } => {
                // With the stored vector let go, its numbers are copied only if something else has them.
                store(variables, address.clone(), Some(Value::Nil));
                if let Some(numbers) = Arc::make_mut(&mut old.numbers).doubles_mut() {
                    numbers[start..start + new.len()].copy_from_slice(&new.real_parts());
                }
                old.into()
            }
        };
        store(variables, address, Some(value));
    }
}

pub(super) fn assign(line: &mut Line) -> Result<Value> {
    let Line { mut cursor, mode, .. } = *line;
    let mut assign_all = |session: &mut Session| loop {
        let (address, change) = session.evaluate(|cx| assignment(cx, &mut cursor, mode))?;
        change.apply(session.variables(), address);
        cursor.eat(";");
        if !cursor.rest().contains('=') {
            break session.evaluate(|cx| warn_of_rest(cx, cursor));
        }
    };
    // One assignment fails before it changes anything, and needs no copy to go back to.
    if line.source.matches('=').count() > 1 {
        line.session.all_or_nothing(|session| assign_all(session))
    } else {
        assign_all(line.session)
    }
}

fn warn_of_rest(cx: &mut Context, mut cursor: Cursor) -> Result<Value> {
    let start = cursor.position();
    if !cursor.take(cursor.rest().len()).is_empty() {
        cx.warn(Error::syntax("this is no assignment, and is ignored", cursor.since(start)));
    }
    Ok(Value::Nil)
}

fn assignment(cx: &mut Context, cursor: &mut Cursor, mode: Mode) -> Result<(Address, Change)> {
    let start = cursor.position();
    let (address, mut indices) = (target(cx, cursor)?, Vec::new());
    while cursor.eat("[") {
        indices.push(next_value(cx, cursor, mode)?);
        cursor.expect("]")?;
    }
    let target_span = cursor.since(start);
    cursor.expect("=")?;
    let mut value = next_value(cx, cursor, mode)?;
    if !indices.is_empty() && mode == Mode::Run {
        let old = stored(cx, &address)?;
        if let Some(old) = &old
            && let Some(start) = index::start_within(old, &indices, &value)
        {
            // The numbers may have to be copied.
            cx.reserve::<f64>(old.len())?;
            cx.charge(old.len())?;
            return Ok((address, Change::Part { old: old.clone(), start, new: value }));
        }
        value = index::assign(cx, old.as_ref(), &indices, &value).map_err(|error| error.at(target_span))?;
    } else if address.plot != Workspace::of(cx.scope).current && value.len() > 1 {
        value.scale = scale::fitting(cx, &value)?;
    }
    Ok((address, Change::Whole(cx.admit(value.into())?)))
}

/// Takes the name of the vector that a command is to make or replace.
pub(super) fn target(cx: &Context, cursor: &mut Cursor) -> Result<Address> {
    let start = cursor.position();
    let name = cursor.vector_name()?;
    let address = Plots::of(cx.scope).place_for(&name);
    let span = cursor.since(start);
    if address.key == "all" || address.key.is_empty() {
        return Err(Error::syntax(format!("a vector cannot be named `{}`", address.key), span));
    }
    let help = format!("`curplot.{}` names a vector of the current plot", address.key);
    let can_hide = address.plot == CONSTANTS && Workspace::of(cx.scope).current != CONSTANTS;
    writable(address).map_err(|error| if can_hide { error.with_help(help) } else { error }.at(span))
}

pub(super) fn unlet(line: &mut Line) -> Result<Value> {
    line.changeable()?.into_iter().for_each(|address| store(line.session.variables(), address, None));
    Ok(Value::Nil)
}

/// Replaces a vector that exists with what `change` makes of it.
pub(super) fn update(
    line: &mut Line,
    address: Address,
    change: impl FnOnce(Vector) -> Vector,
) -> Result<Value> {
    let old = line.session.evaluate(|cx| stored(cx, &address))?;
    store(line.session.variables(), address, old.map(|old| change(old).into()));
    Ok(Value::Nil)
}
