//! The class `fmat`, and the methods that reach its elements, rows and columns.

use deferent_core::{Context, Library, Result, Value};
use deferent_numeric::linear;

use super::arguments::{check_count, leading, only, optional, series};
use super::commands::{command, edit};
use super::shape::{resize, shape_of};
use super::sheet::{Fmat, Sheet, float, floats, interpolate};
use super::view::{Line, View};
use super::{access, filling};
use crate::atom::{amount, decline, integer, number, tuple};
use crate::classes::grid::{self, Axis, COLUMNS, ROWS};
use crate::classes::methods::method;
use crate::instance::make_room;
use crate::object::{Class, is_object};

pub(in crate::classes) static FMAT: Class = Class {
    name: "fmat",
    families: &["fmat", "floats"],
    create,
    get,
    put,
    open: access::open,
    table: access::table,
};

pub(super) fn declare(library: &mut Library) {
    method(library, "fmat.get", "The element at row [column].", get)
        .example("((new fmat 2 2 1 2 3 4) get 1 0)", "3.");
    method(library, "fmat.iget", "The value at row [column], interpolated in both directions.", get_between)
        .example("((new fmat 2 2 1 2 3 4) iget 0.5 0.5)", "2.5");
    method(library, "fmat.getrow", "Row index, as a tuple.", |cx, this, arguments| {
        get_line(cx, this, arguments, Line::Row)
    })
    .example("((new fmat 2 2 1 2 3 4) getrow 1)", "{3. 4.}");
    method(library, "fmat.getcol", "Column index, as a tuple.", |cx, this, arguments| {
        get_line(cx, this, arguments, Line::Column)
    })
    .example("((new fmat 2 2 1 2 3 4) getcol 1)", "{2. 4.}");
    command(
        library,
        "fmat.set",
        "Writes row column values...; or fills with a number; or copies an object.",
        set,
    )
    .example("(list ((new fmat 2 2) set 0 1 7 8))", "0. 7. 8. 0.");
    command(
        library,
        "fmat.setrow",
        "Writes a row, growing to reach it: index values...",
        |cx, this, arguments| set_line(cx, this, arguments, ROWS, Line::Row),
    )
    .alias("fmat.row")
    .example("(list ((new fmat 2 2) setrow 1 7 8))", "0. 0. 7. 8.");
    command(
        library,
        "fmat.setcol",
        "Writes a column, growing to reach it: index values...",
        |cx, this, arguments| set_line(cx, this, arguments, COLUMNS, Line::Column),
    )
    .alias("fmat.col")
    .example("(list ((new fmat 2 2) setcol 1 7 8))", "0. 7. 0. 8.");

    command(
        library,
        "fmat.find",
        "Leaves the indices of the elements $x for which expr arguments... is true.",
        filling::find,
    )
    .example("(list ((new fmat 3 1 5 -1 2) find (new expr '($x > 0)')))", "0. 2.");
    edit(library, "fmat.xmul", "Becomes the matrix product of left and itself.", multiply)
        .example("(list ((new fmat 2 1 1 2) xmul (new fmat 1 2 3 4)))", "11.");
}

fn create(cx: &mut Context, arguments: &[Value]) -> Result<Value> {
    let (shape, values) = arguments.split_at(arguments.len().min(2));
    let [rows, columns] = optional(shape, 0, [0, 1], amount)?;
    let mut sheet = Sheet::zeros(cx, rows, columns)?;
    sheet.write(0, &series(cx, values)?);
    FMAT.holding(cx, sheet)
}

/// Where `row [column]` points among the cells; `None` if there are none.
fn offset(sheet: &Sheet, index: &[Value]) -> Result<Option<usize>> {
    check_count(index, 1, 2)?;
    grid::locate([sheet.rows, sheet.columns], &index[0], index.get(1))
}

fn get(_: &mut Context, this: &Value, index: &[Value]) -> Result<Value> {
    Fmat::of(this)?
        .read(|sheet| Ok(offset(sheet, index)?.map_or(Value::Nil, |offset| float(sheet.cells[offset]))))
}

fn put(cx: &mut Context, this: &Value, index: &[Value], value: Value) -> Result<()> {
    write(cx, this, index, &floats(&[value])?)
}

fn write(cx: &mut Context, this: &Value, index: &[Value], values: &[f32]) -> Result<()> {
    match Fmat::of(this)?.read(|sheet| offset(sheet, index))? {
        Some(offset) => View::of(this)?.write(offset, values),
        None => decline(cx, "an empty fmat has no element to set"),
    }
}

fn set(cx: &mut Context, this: &Value, arguments: &[Value]) -> Result<()> {
    match arguments {
        [object] if is_object(object) => access::store(this, access::import(cx, object)?),
        [] | [_] => filling::fill(cx, this, arguments),
        _ => {
            let values = series(cx, &arguments[2..])?;
            write(cx, this, &arguments[..2], &values)
        }
    }
}

fn get_between(_: &mut Context, this: &Value, arguments: &[Value]) -> Result<Value> {
    let [row, column] = optional(arguments, 1, [0.0; 2], number)?;
    let between = |sheet: &Sheet| {
        interpolate(sheet.rows, row, |row| {
            interpolate(sheet.columns, column, |column| sheet.at(row, column).into())
        })
    };
    Ok(Value::Double(Fmat::of(this)?.read(between)))
}

/// One line of a matrix: the one at `[index]`.
pub(super) fn view(this: &Value, line: Line, arguments: &[Value]) -> Result<View> {
    let [index] = optional(arguments, 0, [0], integer)?;
    Ok(View { matrix: this.clone(), line, index, ..View::default() })
}

fn get_line(cx: &mut Context, this: &Value, arguments: &[Value], line: Line) -> Result<Value> {
    let view = view(this, line, arguments)?;
    make_room::<Value>(cx, view.len()?)?;
    Ok(tuple(view.look(|sheet, span| span.gather(sheet))?.cells.into_iter().map(float)))
}

fn set_line(cx: &mut Context, this: &Value, arguments: &[Value], axis: Axis, line: Line) -> Result<()> {
    let (index, values) = leading(arguments)?;
    let values = series(cx, values)?;
    let mut shape = shape_of(this)?;
    shape[axis] = shape[axis].max(amount(index)?.saturating_add(1));
    resize(cx, this, shape)?;
    view(this, line, &arguments[..1])?.write(0, &values)
}

fn multiply(cx: &mut Context, right: &mut Sheet, arguments: &[Value]) -> Result<()> {
    let left = access::copy(cx, only(arguments)?)?;
    if left.columns != right.rows {
        return decline(cx, "the argument of `xmul` needs as many columns as this fmat has rows");
    }
    let mut product = Sheet::zeros(cx, left.rows, right.columns)?;
    make_room::<f64>(cx, left.cells.len() + right.cells.len() + product.cells.len())?;
    cx.charge(product.cells.len().saturating_mul(left.columns))?;
    if left.columns > 0 && !product.cells.is_empty() {
        let (xs, ys): (Vec<_>, Vec<_>) = (left.doubles().collect(), right.doubles().collect());
        let cells = linear::product(
            linear::View { cells: &xs, rows: left.rows, columns: left.columns },
            linear::View { cells: &ys, rows: right.rows, columns: right.columns },
        );
        product.map(|offset, _| cells[offset]);
    }
    *right = product;
    Ok(())
}
