//! The commands that list and arrange plots, scales and units.

use std::sync::Arc;

use deferent_core::{Error, ErrorKind, Result, Value, excerpt};

use super::{Line, assign, stored};
use crate::file_vector::FileVector;
use crate::lookup::Plots;
use crate::unit::Unit;
use crate::vector::{Scale, Vector};
use crate::workspace::{Address, CONSTANTS, Heading, Plot, Workspace};
use crate::{constants, print};

pub(super) fn setplot(line: &mut Line) -> Result<Value> {
    let start = line.cursor.position();
    let word = line.cursor.take_until(|_| false).trim_matches('"').to_lowercase();
    line.cursor.expect_end()?;
    let workspace = line.session.variables().state_mut::<Workspace>();
    match &*word {
        "" => return Ok(list_plots(workspace)),
        "new" => workspace.add("unknown", Plot::default()),
        _ => {
            workspace.current = workspace.position(&word).ok_or_else(|| {
                let error = Error::new(ErrorKind::Name, format!("unknown plot `{}`", excerpt(&word)))
                    .at(line.cursor.since(start));
                error.suggesting(&word, workspace.plots.iter().map(|plot| &plot.name))
            })?
        }
    }
    Ok(Value::Nil)
}

fn list_plots(workspace: &Workspace) -> Value {
    let row = |(position, plot): (usize, &Arc<Plot>)| {
        let Heading { title, description, .. } = &plot.heading;
        let mark = if position == workspace.current { '*' } else { ' ' };
        let about = if description.is_empty() { title.clone() } else { format!("{description}: {title}") };
        format!("{mark} {:<10} {about}", plot.name)
    };
    lines(workspace.plots.iter().enumerate().map(row))
}

fn lines(rows: impl Iterator<Item = String>) -> Value {
    rows.map(|row| print::inert(row.trim_end())).collect::<Vec<_>>().join("\n").into()
}

/// Lists the vectors of the current plot, or those that are named. None is decoded.
pub(super) fn display(line: &mut Line) -> Result<Value> {
    let mut addresses = Vec::new();
    while !line.cursor.is_at_end() {
        addresses.push(line.existing()?);
    }
    Ok(line.session.evaluate(|cx| {
        let plots = Plots::of(cx.scope);
        let plot = plots.workspace.current;
        if addresses.is_empty() {
            let mut keys: Vec<String> = plots.workspace.current().vectors.keys().cloned().collect();
            if plot == CONSTANTS {
                keys.extend(constants::names().map(str::to_owned).chain(cx.scope.names()));
                keys.sort();
            }
            addresses.extend(keys.into_iter().map(|key| Address { plot, key }));
        }
        lines(addresses.iter().filter_map(|address| describe(plots, address)))
    }))
}

fn describe(plots: Plots, address: &Address) -> Option<String> {
    let stored = plots.stored(address)?;
    let vector = Vector::of(&stored);
    let (is_complex, len, dims, unit) = match stored.downcast::<FileVector>() {
        Some(in_file @ FileVector { raw, .. }) => (raw.is_complex, raw.len, &raw.dims, in_file.unit()),
        None => (vector.is_complex(), vector.len(), &vector.dims, vector.unit),
    };
    let size = if dims.is_empty() {
        len.to_string()
    } else {
        dims.iter().map(ToString::to_string).collect::<Vec<_>>().join("x")
    };
    let role =
        if plots.scale(address.plot).is_some_and(|(key, _)| key == address.key) { "scale" } else { "" };
    Some(format!(
        "{:<20} {:<7} {size:>8}  {:<4} {role}",
        address.key,
        if is_complex { "complex" } else { "real" },
        unit.to_string()
    ))
}

/// `setscale s` or `setscale x s`
pub(super) fn setscale(line: &mut Line) -> Result<Value> {
    let first = line.existing()?;
    if line.cursor.is_at_end() {
        let workspace = line.session.variables().state_mut::<Workspace>();
        if first.plot != workspace.current {
            let error = Error::bad_value("the scale of the current plot must be one of its own vectors");
            return Err(error.with_help("`setscale x s` gives one vector any scale"));
        }
        Arc::make_mut(&mut workspace.plots[first.plot]).scale = Some(first.key);
        return Ok(Value::Nil);
    }
    let address = line.existing()?;
    line.cursor.expect_end()?;
    let points = line.session.evaluate(|cx| stored(cx, &address))?;
    let scale = points.map(|points| Scale::new(address.key, points));
    assign::update(line, super::writable(first)?, |vector| Vector { scale, ..vector })
}

pub(super) fn settype(line: &mut Line) -> Result<Value> {
    let before = line.cursor;
    let word = line.cursor.take_until(|_| false);
    let unit = Unit::parse(word)
        .or(word.eq_ignore_ascii_case("notype").then_some(Unit::NONE))
        .ok_or_else(|| before.expected("a type such as `voltage` or `V_S`"))?;
    line.changeable()?
        .into_iter()
        .try_fold(Value::Nil, |_, address| assign::update(line, address, |vector| Vector { unit, ..vector }))
}
