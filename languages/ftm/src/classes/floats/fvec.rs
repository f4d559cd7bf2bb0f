//! The class `fvec`, and the methods that make a view or aim it.

use deferent_core::{Context, Library, Result, Value};

use super::arguments::{check_count, leading, only, optional, series};
use super::commands::command;
use super::fmat::{self, FMAT};
use super::sheet::{Fmat, Sheet, float, interpolate};
use super::view::{Fvec, Line, View};
use super::{access, filling, shape};
use crate::atom::{amount, decline, integer, number, position, refusal, symbol};
use crate::classes::methods::method;
use crate::object::{Class, is_object};

pub(in crate::classes) static FVEC: Class = Class {
    name: "fvec",
    families: &["fvec", "floats"],
    create,
    get,
    put,
    open: access::open,
    table: access::table,
};

/// Name, help, line, example and its result.
const LINES: [(&str, &str, Line, &str, &str); 4] = [
    (
        "fvec.col",
        "Views a column: [index [onset [size]]].",
        Line::Column,
        "(list ((new fvec (new fmat 2 2 1 2 3 4)) col 1))",
        "2. 4.",
    ),
    (
        "fvec.row",
        "Views a row: [index [onset [size]]].",
        Line::Row,
        "(list ((new fvec (new fmat 2 2 1 2 3 4)) row 1))",
        "3. 4.",
    ),
    (
        "fvec.diag",
        "Views a diagonal: [index [onset [size]]].",
        Line::Diagonal,
        "(list ((new fvec (new fmat 2 2 1 2 3 4)) diag))",
        "1. 4.",
    ),
    (
        "fvec.unwrap",
        "Views all the elements, row by row: [index [onset [size]]].",
        Line::Unwrapped,
        "(list ((new fvec (new fmat 2 2 1 2 3 4)) unwrap))",
        "1. 2. 3. 4.",
    ),
];

/// The same for the methods of `fmat` that give a view.
const REFERENCES: [(&str, &str, Line, &str, &str); 3] = [
    (
        "fmat.colref",
        "An fvec that is a live view of column [index].",
        Line::Column,
        "(list ((new fmat 2 2 1 2 3 4) colref 1))",
        "2. 4.",
    ),
    (
        "fmat.rowref",
        "An fvec that is a live view of row [index].",
        Line::Row,
        "(list ((new fmat 2 2 1 2 3 4) rowref 1))",
        "3. 4.",
    ),
    (
        "fmat.diagref",
        "An fvec that is a live view of diagonal [index].",
        Line::Diagonal,
        "(list ((new fmat 2 2 1 2 3 4) diagref 0))",
        "1. 4.",
    ),
];

pub(super) fn declare_fmat(library: &mut Library) {
    for (name, help, line, source, result) in REFERENCES {
        method(library, name, help, move |cx, this, arguments| {
            FVEC.holding(cx, fmat::view(this, line, arguments)?)
        })
        .example(source, result);
    }
}

pub(super) fn declare(library: &mut Library) {
    method(library, "fvec.size", "The number of elements; or sets it to [size].", size)
        .example("((new fvec 4) size)", "4");
    method(library, "fvec.get", "The element at index.", get).example("((new fvec 2 5 6) get 1)", "6.");
    method(library, "fvec.iget", "The value at index, interpolated.", |_, this, arguments| {
        let index = number(only(arguments)?)?;
        View::of(this)?.look(|sheet, span| {
            Value::Double(interpolate(span.len, index, |position| sheet.cells[span.offset(position)].into()))
        })
    })
    .example("((new fvec 2 5 6) iget 0.5)", "5.5");
    command(
        library,
        "fvec.set",
        "Writes offset values...; or fills with a number; or copies from an object.",
        set,
    )
    .example("(list ((new fvec 3) set 1 5 7))", "0. 5. 7.");
    for (name, help, line, source, result) in LINES {
        command(library, name, help, move |_, this, arguments| {
            adjust(this, |view| aim(view, line, arguments))
        })
        .example(source, result);
    }
    method(
        library,
        "fvec.index",
        "The row, column or diagonal in view; or moves to [index].",
        |_, this, arguments| match arguments {
            [] => Ok(Value::Long(View::of(this)?.index)),
            _ => adjust(this, |view| integer(only(arguments)?).map(|index| view.index = index))
                .map(|()| this.clone()),
        },
    )
    .example("(((new fmat 2 2) colref 1) index)", "1");
    method(
        library,
        "fvec.onset",
        "How many elements the view skips; or skips [onset].",
        |_, this, arguments| match arguments {
            [] => Ok(Value::Long(View::of(this)?.onset as i64)),
            _ => adjust(this, |view| amount(only(arguments)?).map(|onset| view.onset = onset))
                .map(|()| this.clone()),
        },
    )
    .example("(list ((new fvec 3 1 2 3) onset 1))", "2. 3.");
    command(
        library,
        "fvec.refer",
        "Views another fmat: fmat [line [index [onset [size]]]].",
        |_, this, arguments| adjust(this, |view| refer(view, arguments)),
    )
    .example("(list ((new fvec) refer (new fmat 2 1 5 6)))", "5. 6.");
}

/// A vector with a matrix of its own.
pub(super) fn owning(cx: &mut Context, column: Sheet) -> Result<Value> {
    let matrix = FMAT.holding(cx, column)?;
    FVEC.holding(cx, View { matrix, owns_matrix: true, ..View::default() })
}

fn create(cx: &mut Context, arguments: &[Value]) -> Result<Value> {
    if arguments.first().is_some_and(Fmat::is) {
        let mut view = View::default();
        refer(&mut view, arguments)?;
        return FVEC.holding(cx, view);
    }
    let (size, values) = arguments.split_at(arguments.len().min(1));
    let [size] = optional(size, 0, [0], amount)?;
    let mut column = Sheet::zeros(cx, size, 1)?;
    column.write(0, &series(cx, values)?);
    owning(cx, column)
}

/// Changes the view, unless `change` fails.
fn adjust(this: &Value, change: impl FnOnce(&mut View) -> Result<()>) -> Result<()> {
    let mut view = View::of(this)?;
    change(&mut view)?;
    Fvec::of(this)?.change(|old| std::mem::swap(old, &mut view));
    Ok(())
}

fn refer(view: &mut View, arguments: &[Value]) -> Result<()> {
    let (matrix, rest) = leading(arguments)?;
    if !Fmat::is(matrix) {
        return Err(refusal("an fmat", matrix));
    }
    (view.matrix, view.owns_matrix) = (matrix.clone(), false);
    let Some((line, rest)) = rest.split_first() else { return Ok(()) };
    let name = format!("fvec.{}", symbol(line)?);
    let entry = LINES
        .iter()
        .find(|entry| entry.0 == name)
        .ok_or_else(|| refusal("`col`, `row`, `diag` or `unwrap`", line))?;
    aim(view, entry.2, rest)
}

/// What is not given stays as it was.
fn aim(view: &mut View, line: Line, arguments: &[Value]) -> Result<()> {
    check_count(arguments, 0, 3)?;
    view.line = line;
    view.index = arguments.first().map_or(Ok(view.index), integer)?;
    view.onset = arguments.get(1).map_or(Ok(view.onset), amount)?;
    view.size = arguments.get(2).map(amount).transpose()?.or(view.size);
    Ok(())
}

fn size(cx: &mut Context, this: &Value, arguments: &[Value]) -> Result<Value> {
    let view = View::of(this)?;
    if arguments.is_empty() {
        return Ok(Value::Long(view.len()? as i64));
    }
    let size = amount(only(arguments)?)?;
    if view.owns_matrix {
        shape::resize(cx, &view.matrix, [size.saturating_add(view.onset), 1])?;
    }
    Fvec::of(this)?.change(|view| view.size = Some(size));
    Ok(this.clone())
}

fn get(_: &mut Context, this: &Value, index: &[Value]) -> Result<Value> {
    let index = only(index)?;
    View::of(this)?.look(|sheet, span| {
        Ok(position(index, span.len)?
            .map_or(Value::Nil, |position| float(sheet.cells[span.offset(position)])))
    })?
}

fn put(cx: &mut Context, this: &Value, index: &[Value], value: Value) -> Result<()> {
    write(cx, this, only(index)?, &[number(&value)? as f32])
}

fn write(cx: &mut Context, this: &Value, index: &Value, values: &[f32]) -> Result<()> {
    let view = View::of(this)?;
    match position(index, view.len()?)? {
        Some(start) => view.write(start, values),
        None => decline(cx, "an empty fvec has no element to set"),
    }
}

fn set(cx: &mut Context, this: &Value, arguments: &[Value]) -> Result<()> {
    match leading(arguments)? {
        (object, []) if is_object(object) => access::store(this, access::import(cx, object)?),
        (_, []) => filling::fill(cx, this, arguments),
        (offset, values) => {
            let values = series(cx, values)?;
            write(cx, this, offset, &values)
        }
    }
}
