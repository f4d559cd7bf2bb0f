//! Reading and writing all the elements of either class.

use deferent_core::{Context, Result, Value};

use super::sheet::{Fmat, Sheet, float, floats};
use super::view::{View, is_floats};
use crate::atom::refusal;
use crate::dispatch::table_of;
use crate::instance::make_room;
use crate::object::Table;

/// The elements of an `fmat`, or those of an `fvec` as a column.
pub(super) fn copy(cx: &mut Context, value: &Value) -> Result<Sheet> {
    if !is_floats(value) {
        return Err(refusal("an fmat or an fvec", value));
    }
    let view = View::of(value)?;
    let is_matrix = Fmat::is(value);
    make_room::<f32>(cx, view.len()?)?;
    view.look(|sheet, span| if is_matrix { sheet.clone() } else { span.gather(sheet) })
}

/// An `fmat` takes the shape too; an `fvec` takes the elements that fit.
pub(super) fn store(target: &Value, sheet: Sheet) -> Result<()> {
    let Some(matrix) = Fmat::within(target) else { return View::of(target)?.write(0, &sheet.cells) };
    matrix.change(|old| *old = sheet);
    Ok(())
}

/// The numbers in an object of any class.
pub(super) fn import(cx: &mut Context, value: &Value) -> Result<Sheet> {
    if is_floats(value) {
        return copy(cx, value);
    }
    let table = table_of(cx, value)?;
    let mut sheet = Sheet::zeros(cx, table.rows, table.columns)?;
    sheet.write(0, &floats(&table.cells)?);
    Ok(sheet)
}

pub(super) fn table(cx: &mut Context, this: &Value) -> Result<Table> {
    let Sheet { rows, columns, cells } = copy(cx, this)?;
    make_room::<Value>(cx, cells.len())?;
    Ok(Table { rows, columns, cells: cells.into_iter().map(float).collect() })
}

pub(super) fn open(cx: &mut Context, this: &Value) -> Result<Vec<Value>> {
    Ok(table(cx, this)?.cells)
}
