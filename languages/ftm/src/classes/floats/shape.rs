//! Methods that read or change the shape of an `fmat`.

use deferent_core::{Context, Library, Result, Value};

use super::access;
use super::arguments::{check_count, optional, series};
use super::commands::{command, edit};
use super::sheet::{Fmat, Sheet, room_for};
use crate::atom::{amount, count, decline, tuple};
use crate::classes::grid::{self, Axis, COLUMNS, ROWS};
use crate::classes::methods::method;
use crate::instance::make_room;

pub(super) fn declare(library: &mut Library) {
    method(
        library,
        "fmat.size",
        "The tuple of rows and columns; or resizes to rows [columns].",
        |cx, this, arguments| {
            let shape = shape_of(this)?;
            if arguments.is_empty() {
                Ok(tuple(shape.map(count)))
            } else {
                resize(cx, this, optional(arguments, 1, shape, amount)?)
            }
        },
    )
    .example("((new fmat 2 3) size)", "{2 3}");
    method(library, "fmat.rows", "The number of rows; or resizes to [rows].", |cx, this, arguments| {
        side(cx, this, arguments, ROWS)
    })
    .example("((new fmat 2 3) rows)", "2");
    method(library, "fmat.cols", "The number of columns; or resizes to [columns].", |cx, this, arguments| {
        side(cx, this, arguments, COLUMNS)
    })
    .example("((new fmat 2 3) cols)", "3");
    edit(library, "fmat.clear", "Removes all rows.", |cx, sheet, arguments| {
        check_count(arguments, 0, 0).and_then(|()| sheet.resize(cx, 0, sheet.columns))
    })
    .example("(((new fmat 2 3) clear) size)", "{0 3}");
    edit(library, "fmat.reshape", "Lays the same elements out in rows [columns].", |cx, sheet, arguments| {
        [sheet.rows, sheet.columns] = optional(arguments, 1, [0, sheet.columns], amount)?;
        room_for(cx, sheet.rows, sheet.columns).map(|len| sheet.cells.resize(len, 0.0))
    })
    .example("(((new fmat 2 3) reshape 3 2) size)", "{3 2}");
    edit(library, "fmat.transpose", "Turns a row into a column, or a column into a row.", transpose)
        .example("(((new fmat 1 3) transpose) size)", "{3 1}");
    command(library, "fmat.append", "Adds rows at the end, from values... or an object.", append)
        .example("(list ((new fmat 1 2 1 2) append 3 4))", "1. 2. 3. 4.");
    edit(library, "fmat.insert", "Inserts rows of zeros: [at [count]].", |cx, sheet, arguments| {
        insert(cx, sheet, arguments, ROWS)
    })
    .example("(list ((new fmat 2 1 1 2) insert 1))", "1. 0. 2.");
    edit(library, "fmat.insertcols", "Inserts columns of zeros: [at [count]].", |cx, sheet, arguments| {
        insert(cx, sheet, arguments, COLUMNS)
    })
    .example("(list ((new fmat 1 2 1 2) insertcols 1))", "1. 0. 2.");
    edit(library, "fmat.delete", "Removes rows: [at [count]].", |cx, sheet, arguments| {
        delete(cx, sheet, arguments, ROWS)
    })
    .example("(list ((new fmat 3 1 1 2 3) delete 1))", "1. 3.");
    edit(library, "fmat.deletecols", "Removes columns: [at [count]].", |cx, sheet, arguments| {
        delete(cx, sheet, arguments, COLUMNS)
    })
    .example("(list ((new fmat 1 3 1 2 3) deletecols 1))", "1. 3.");
}

pub(super) fn shape_of(this: &Value) -> Result<[usize; 2]> {
    Ok(Fmat::of(this)?.read(|sheet| [sheet.rows, sheet.columns]))
}

pub(super) fn resize(cx: &mut Context, this: &Value, [rows, columns]: [usize; 2]) -> Result<Value> {
    Fmat::of(this)?.change(|sheet| sheet.resize(cx, rows, columns)).map(|()| this.clone())
}

fn side(cx: &mut Context, this: &Value, arguments: &[Value], axis: Axis) -> Result<Value> {
    let mut shape = shape_of(this)?;
    if arguments.is_empty() {
        return Ok(count(shape[axis]));
    }
    [shape[axis]] = optional(arguments, 1, [0], amount)?;
    resize(cx, this, shape)
}

fn transpose(cx: &mut Context, sheet: &mut Sheet, arguments: &[Value]) -> Result<()> {
    check_count(arguments, 0, 0)?;
    if !sheet.is_vector() {
        return decline(cx, "`transpose` needs a single row or column");
    }
    std::mem::swap(&mut sheet.rows, &mut sheet.columns);
    Ok(())
}

/// Works in place, so that a long run of appends takes linear time.
fn append(cx: &mut Context, this: &Value, arguments: &[Value]) -> Result<()> {
    let [_, columns] = shape_of(this)?;
    if columns == 0 {
        return decline(cx, "`append` needs at least one column");
    }
    let mut cells = match arguments {
        [other] if Fmat::is(other) => {
            let mut other = access::copy(cx, other)?;
            other.resize(cx, other.rows, columns)?;
            other.cells
        }
        _ => series(cx, arguments)?,
    };
    let len = cells.len().next_multiple_of(columns);
    make_room::<f32>(cx, len)?;
    cells.resize(len, 0.0);
    Fmat::of(this)?.change(|sheet| {
        // Another thread may have resized it meanwhile.
        if sheet.columns == columns {
            sheet.rows += len / columns;
            sheet.cells.append(&mut cells);
        }
    });
    Ok(())
}

fn insert(cx: &mut Context, sheet: &mut Sheet, arguments: &[Value], axis: Axis) -> Result<()> {
    let [at, added] = optional(arguments, 0, [0, 1], amount)?;
    splice(cx, sheet, axis, at, 0, added)
}

fn delete(cx: &mut Context, sheet: &mut Sheet, arguments: &[Value], axis: Axis) -> Result<()> {
    let [at, removed] = optional(arguments, 0, [0, 1], amount)?;
    splice(cx, sheet, axis, at, removed, 0)
}

/// Replaces some rows or columns by others that hold zeros.
fn splice(
    cx: &mut Context,
    sheet: &mut Sheet,
    axis: Axis,
    at: usize,
    removed: usize,
    added: usize,
) -> Result<()> {
    let ([rows, columns], source) = grid::splice([sheet.rows, sheet.columns], axis, at, removed, added);
    sheet.rebuild(cx, rows, columns, |old, row, column| {
        source([row, column]).map_or(0.0, |[row, column]| old.at(row, column))
    })
}
