//! `mat`: a matrix of any values.

use std::cmp::Ordering;

use deferent_core::{Context, Library, Result, Value};

use super::cells::{Cells, ZERO};
use super::grid::{self, Axis, COLUMNS, ROWS};
use super::key::same;
use super::methods::{method, print_rows};
use super::weight::{admit, charge_for_bytes, weight};
use crate::atom::{self, amount, count, first, missing, position, truth};
use crate::dispatch::table_of;
use crate::instance::{Content, Instance, make_room};
use crate::object::{Class, Table, is_object, type_name};

pub(super) static CLASS: Class = Class {
    name: "mat",
    families: &["mat"],
    create,
    get,
    put,
    open: |cx, mat| Ok(table(cx, mat)?.cells),
    table,
};

type Mat = Instance<Cells>;

fn table(cx: &mut Context, mat: &Value) -> Result<Table> {
    Mat::of(mat)?.read(|cells| cells.to_table(cx))
}

/// Makes a change and gives the matrix.
fn edit(mat: &Value, change: impl FnOnce(&mut Cells) -> Result<()>) -> Result<Value> {
    Mat::of(mat)?.change(change).map(|()| mat.clone())
}

fn optional(arguments: &[Value], index: usize, default: usize) -> Result<usize> {
    arguments.get(index).map_or(Ok(default), amount)
}

fn create(cx: &mut Context, arguments: &[Value]) -> Result<Value> {
    let mut cells = Cells::default();
    if let Some(Value::Array(_)) = arguments.first() {
        let rows = arguments.iter().map(|row| Ok(table_of(cx, row)?.cells)).collect::<Result<Vec<_>>>()?;
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        cells.resize(cx, [rows.len(), columns])?;
        rows.iter().enumerate().for_each(|(index, row)| cells.write(index * columns, row));
    } else {
        cells.resize(cx, [optional(arguments, 0, 0)?, optional(arguments, 1, 1)?])?;
        cells.write(0, arguments.iter().skip(2));
    }
    CLASS.holding(cx, cells)
}

/// The offset that `[row column]` points to. `None` if there are no cells.
fn locate(cells: &Cells, index: &[Value]) -> Result<Option<usize>> {
    grid::locate(cells.shape(), first(index, "a row")?, index.get(1))
}

fn get(_: &mut Context, mat: &Value, index: &[Value]) -> Result<Value> {
    Mat::of(mat)?
        .read(|cells| Ok(locate(cells, index)?.map_or(Value::Nil, |offset| cells.values()[offset].clone())))
}

fn put(cx: &mut Context, mat: &Value, index: &[Value], value: Value) -> Result<()> {
    admit(cx, std::slice::from_ref(&value))?;
    Mat::of(mat)?
        .change(|cells| locate(cells, index).map(|offset| cells.write(offset.unwrap_or(0), [&value])))
}

fn set(cx: &mut Context, mat: &Value, arguments: &[Value]) -> Result<Value> {
    match arguments {
        [] => Err(missing("an object, or a row and a column with values,")),
        [source] if is_object(source) => {
            let table = table_of(cx, source)?;
            edit(mat, |cells| Cells::from_table(cx, table).map(|copy| *cells = copy))
        }
        [_] => fill(cx, mat, arguments),
        [row, column, values @ ..] => {
            let place = [amount(row)?, amount(column)?];
            admit(cx, values)?;
            Mat::of(mat)?.change(|cells| cells.write(cells.offset(place).unwrap_or(usize::MAX), values));
            Ok(mat.clone())
        }
    }
}

fn fill(cx: &mut Context, mat: &Value, pattern: &[Value]) -> Result<Value> {
    first(pattern, "a value")?;
    edit(mat, |cells| {
        let len = cells.values().len();
        cx.charge(len)?;
        make_room::<Value>(
            cx,
            len.div_ceil(pattern.len()).saturating_mul(weight(pattern)) / size_of::<Value>(),
        )?;
        cells.write(0, pattern.iter().cycle());
        Ok(())
    })
}

fn size(cx: &mut Context, mat: &Value, arguments: &[Value]) -> Result<Value> {
    let shape = Mat::of(mat)?.read(Cells::shape);
    match arguments {
        [] => Ok(atom::tuple(shape.map(count))),
        [rows, ..] => {
            edit(mat, |cells| cells.resize(cx, [amount(rows)?, optional(arguments, 1, shape[COLUMNS])?]))
        }
    }
}

fn side<const AXIS: Axis>(cx: &mut Context, mat: &Value, arguments: &[Value]) -> Result<Value> {
    match arguments {
        [] => Ok(count(Mat::of(mat)?.read(Cells::shape)[AXIS])),
        [len, ..] => edit(mat, |cells| cells.resize(cx, cells.shape_with(AXIS, amount(len)?))),
    }
}

/// The offsets of the cells in one row or column.
fn line(cells: &Cells, axis: Axis, index: usize) -> impl Iterator<Item = usize> + use<> {
    let [rows, columns] = cells.shape();
    let (start, step, len) =
        if axis == ROWS { (index * columns, 1, columns) } else { (index, columns, rows) };
    (0..len).map(move |along| start + along * step)
}

fn get_line<const AXIS: Axis>(cx: &mut Context, mat: &Value, arguments: &[Value]) -> Result<Value> {
    Mat::of(mat)?.read(|cells| {
        let Some(index) = position(first(arguments, "an index")?, cells.shape()[AXIS])? else {
            return Ok(Value::Nil);
        };
        make_room::<Value>(cx, cells.shape()[1 - AXIS])?;
        Ok(atom::tuple(line(cells, AXIS, index).map(|offset| cells.values()[offset].clone())))
    })
}

/// The cells of a lone tuple, vector or matrix; otherwise the arguments themselves.
fn spread(cx: &mut Context, arguments: &[Value]) -> Result<Table> {
    let table = match arguments {
        [source] if matches!(type_name(source), "tuple" | "mat" | "fmat" | "fvec") => table_of(cx, source)?,
        _ => Table::column(arguments.to_vec()),
    };
    admit(cx, &table.cells).map(|()| table)
}

fn set_line<const AXIS: Axis>(cx: &mut Context, mat: &Value, arguments: &[Value]) -> Result<Value> {
    let index = amount(first(arguments, "an index")?)?;
    let values = spread(cx, &arguments[1..])?.cells;
    edit(mat, |cells| {
        cells.resize(cx, cells.shape_with(AXIS, cells.shape()[AXIS].max(index.saturating_add(1))))?;
        line(cells, AXIS, index).zip(&values).for_each(|(offset, value)| cells.write(offset, [value]));
        Ok(())
    })
}

fn append(cx: &mut Context, mat: &Value, arguments: &[Value]) -> Result<Value> {
    let added = spread(cx, arguments)?;
    edit(mat, |cells| {
        let [rows, columns] = cells.shape();
        let width = if added.columns > 1 { added.columns } else { columns.max(1) };
        cells.resize(cx, [rows + added.cells.len().div_ceil(width), columns])?;
        added
            .cells
            .chunks(width)
            .zip(rows..)
            .for_each(|(values, row)| cells.write(row * columns, values.iter().take(columns)));
        Ok(())
    })
}

fn insert<const AXIS: Axis>(cx: &mut Context, mat: &Value, arguments: &[Value]) -> Result<Value> {
    edit(mat, |cells| cells.splice(cx, AXIS, optional(arguments, 0, 0)?, 0, optional(arguments, 1, 1)?))
}

fn delete<const AXIS: Axis>(cx: &mut Context, mat: &Value, arguments: &[Value]) -> Result<Value> {
    edit(mat, |cells| cells.splice(cx, AXIS, optional(arguments, 0, 0)?, optional(arguments, 1, 1)?, 0))
}

/// Numbers by size, then symbols by their bytes, then objects as they stand.
fn order(left: &Value, right: &Value) -> Ordering {
    fn rank(value: &Value) -> (u8, f64, i64, &str) {
        match value {
            // The int tells apart those that round to the same float.
            Value::Long(n) => (0, *n as f64, *n, ""),
            Value::Double(x) if x.is_nan() => (1, 0.0, 0, ""),
            Value::Double(x) => (0, *x, *x as i64, ""),
            Value::Text(text) => (2, 0.0, 0, text),
            _ => (3, 0.0, 0, ""),
        }
    }
    rank(left).partial_cmp(&rank(right)).unwrap_or(Ordering::Equal)
}

/// Keeps the rows that `choose` leaves, in its order. It gets each row's number and its value in one column.
fn select_rows(
    cx: &mut Context,
    mat: &Value,
    arguments: &[Value],
    choose: fn(&mut Vec<(usize, &Value)>),
) -> Result<Value> {
    edit(mat, |cells| {
        let Some(column) = position(arguments.first().unwrap_or(&ZERO), cells.shape()[COLUMNS])? else {
            return Ok(());
        };
        charge_for_bytes(cx, cells.bytes())?;
        let mut keyed =
            line(cells, COLUMNS, column).map(|offset| &cells.values()[offset]).enumerate().collect();
        choose(&mut keyed);
        let rows: Vec<usize> = keyed.into_iter().map(|(row, _)| row).collect();
        cells.rearrange(cx, cells.shape_with(ROWS, rows.len()), |[row, column]| Some([rows[row], column]))
    })
}

fn equals(cx: &mut Context, mat: &Value, arguments: &[Value]) -> Result<Value> {
    let (left, right) = (table(cx, mat)?, table_of(cx, first(arguments, "a matrix")?)?);
    charge_for_bytes(cx, weight(&left.cells))?;
    Ok(truth(
        (left.rows, left.columns) == (right.rows, right.columns)
            && left.cells.iter().zip(&right.cells).all(|(a, b)| same(a, b)),
    ))
}

pub(super) fn declare(library: &mut Library) {
    declare_shape(library);
    declare_content(library);
}

fn declare_shape(library: &mut Library) {
    method(library, "mat.size", "The numbers of rows and columns; or resizes to `rows cols`.", size)
        .example("((new mat 2 3) size)", "{2 3}");
    method(library, "mat.rows", "The number of rows; or resizes to `n` rows.", side::<ROWS>)
        .example("((new mat 2 3) rows)", "2");
    method(library, "mat.cols", "The number of columns; or resizes to `n` columns.", side::<COLUMNS>)
        .example("((new mat 2 3) cols)", "3");
    method(library, "mat.clear", "Removes all rows.", |cx, mat, _| side::<ROWS>(cx, mat, &[ZERO]))
        .example("(((new mat 2 3) clear) size)", "{0 3}");
    method(library, "mat.append", "Adds `values`, or the rows of a matrix, as rows at the end.", append)
        .example("(list ((new mat {a b}) append c d))", "a b c d");
    method(library, "mat.insert", "Adds `n` rows of zeros before row `at`, given as `at n`.", insert::<ROWS>)
        .example("(list ((new mat {a b}) insert 0 1))", "0 0 a b");
    method(library, "mat.delete", "Removes `n` rows from row `at` on, given as `at n`.", delete::<ROWS>)
        .example("(list ((new mat {a b} {c d}) delete 0 1))", "c d");
    method(
        library,
        "mat.insertcols",
        "Adds `n` columns of zeros before column `at`, given as `at n`.",
        insert::<COLUMNS>,
    )
    .example("(list ((new mat {a b}) insertcols 1 1))", "a 0 b");
    method(
        library,
        "mat.deletecols",
        "Removes `n` columns from column `at` on, given as `at n`.",
        delete::<COLUMNS>,
    )
    .example("(list ((new mat {a b c}) deletecols 0 1))", "b c");
}

fn declare_content(library: &mut Library) {
    method(library, "mat.get", "The element at `row col`.", get).example("((new mat {a b}) get 0 1)", "b");
    method(
        library,
        "mat.set",
        "Writes `row col values...` on from there, fills with one `value`, or copies an `object`.",
        set,
    )
    .example("(list ((new mat {a b}) set 0 1 x))", "a x");
    method(library, "mat.getrow", "The row at `index`, as a tuple.", get_line::<ROWS>)
        .example("((new mat {a b} {c d}) getrow 1)", "{c d}");
    method(library, "mat.getcol", "The column at `index`, as a tuple.", get_line::<COLUMNS>)
        .example("((new mat {a b} {c d}) getcol 1)", "{b d}");
    method(
        library,
        "mat.setrow",
        "Writes the row at `index` from `values`, growing to reach it.",
        set_line::<ROWS>,
    )
    .alias("mat.row")
    .example("(list ((new mat {a b}) setrow 1 c d))", "a b c d");
    method(
        library,
        "mat.setcol",
        "Writes the column at `index` from `values`, growing to reach it.",
        set_line::<COLUMNS>,
    )
    .alias("mat.col")
    .example("(list ((new mat {a b}) setcol 1 x))", "a x");
    method(library, "mat.fill", "Fills the matrix by repeating `values`.", fill)
        .example("(list ((new mat 3) fill a b))", "a b a");
    method(library, "mat.zero", "Sets every element to 0.", |cx, mat, _| fill(cx, mat, &[ZERO]))
        .example("(list ((new mat {a b}) zero))", "0 0");
    method(
        library,
        "mat.sort",
        "Sorts the rows upwards by column `col`, or by the first.",
        |cx, mat, column| select_rows(cx, mat, column, |rows| rows.sort_by(|a, b| order(a.1, b.1))),
    )
    .example("(list ((new mat 3 1 b c a) sort))", "a b c");
    method(
        library,
        "mat.tros",
        "Sorts the rows downwards by column `col`, or by the first.",
        |cx, mat, column| select_rows(cx, mat, column, |rows| rows.sort_by(|a, b| order(b.1, a.1))),
    )
    .example("(list ((new mat 3 1 b c a) tros))", "c b a");
    method(
        library,
        "mat.unique",
        "Drops each row that repeats the one before in column `col`, or in the first.",
        |cx, mat, column| select_rows(cx, mat, column, |rows| rows.dedup_by(|a, b| same(a.1, b.1))),
    )
    .example("(list ((new mat 3 1 a a b) unique))", "a b");
    method(library, "mat.equals", "1 if `matrix` has the same shape and elements, otherwise 0.", equals)
        .example("((new mat {a b}) equals (new mat 1 2 a b))", "1");
    method(library, "mat.print", "Writes the rows to the console.", print_rows)
        .example("(((new mat) print) rows)", "0");
}
