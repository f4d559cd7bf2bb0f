//! Methods that put whole rows in another order.

use std::cmp::Ordering;

use deferent_core::{Context, Library, Result, Value};
use rand::seq::SliceRandom;

use super::arguments::{check_count, optional};
use super::commands::edit;
use super::sheet::Sheet;
use crate::atom::{integer, position};
use crate::instance::make_room;

pub(super) fn declare(library: &mut Library) {
    edit(library, "floats.sort", "Sorts the rows upwards by [column].", |cx, sheet, arguments| {
        sort(cx, sheet, arguments, f32::total_cmp)
    })
    .example("(list ((new fmat 3 1 2 3 1) sort))", "1. 2. 3.");
    edit(library, "floats.tros", "Sorts the rows downwards by [column].", |cx, sheet, arguments| {
        sort(cx, sheet, arguments, |a, b| b.total_cmp(a))
    })
    .example("(list ((new fmat 3 1 2 3 1) tros))", "3. 2. 1.");
    edit(library, "floats.reverse", "Reverses the order of the rows.", |cx, sheet, arguments| {
        check_count(arguments, 0, 0)?;
        sheet.rebuild(cx, sheet.rows, sheet.columns, |old, row, column| old.at(old.rows - 1 - row, column))
    })
    .example("(list ((new fmat 2 1 1 2) reverse))", "2. 1.");
    edit(library, "floats.rotate", "Rotates down by [rows], or by 1, and right by [columns].", rotate)
        .example("(list ((new fmat 3 1 1 2 3) rotate))", "3. 1. 2.");
    edit(library, "floats.scramble", "Puts the rows in a random order.", |cx, sheet, arguments| {
        check_count(arguments, 0, 0)?;
        let mut rows = row_numbers(cx, sheet)?;
        rows.shuffle(cx.random());
        sheet.select_rows(cx, &rows)
    })
    .example("(((new fmat 3 1 1 2 3) scramble) sum)", "6.");
}

pub(super) fn declare_fmat(library: &mut Library) {
    edit(
        library,
        "fmat.unique",
        "Drops each row that repeats the one before it in [column].",
        |cx, sheet, arguments| {
            let column = key_column(sheet, arguments)?;
            let mut rows = row_numbers(cx, sheet)?;
            rows.dedup_by_key(|row| sheet.at(*row, column));
            sheet.select_rows(cx, &rows)
        },
    )
    .example("(list ((new fmat 3 1 1 1 2) unique))", "1. 2.");
}

fn row_numbers(cx: &mut Context, sheet: &Sheet) -> Result<Vec<usize>> {
    make_room::<usize>(cx, sheet.rows).map(|()| (0..sheet.rows).collect())
}

fn key_column(sheet: &Sheet, arguments: &[Value]) -> Result<usize> {
    check_count(arguments, 0, 1)?;
    Ok(arguments.first().map_or(Ok(None), |index| position(index, sheet.columns))?.unwrap_or(0))
}

fn sort(
    cx: &mut Context,
    sheet: &mut Sheet,
    arguments: &[Value],
    compare: fn(&f32, &f32) -> Ordering,
) -> Result<()> {
    let column = key_column(sheet, arguments)?;
    let mut rows = row_numbers(cx, sheet)?;
    cx.charge(rows.len().saturating_mul(rows.len().max(1).ilog2() as usize))?;
    rows.sort_by(|&a, &b| compare(&sheet.at(a, column), &sheet.at(b, column)));
    sheet.select_rows(cx, &rows)
}

fn rotate(cx: &mut Context, sheet: &mut Sheet, arguments: &[Value]) -> Result<()> {
    let [down, right] = optional(arguments, 0, [1, 0], integer)?;
    let source =
        |index: usize, shift: i64, len: usize| (index + len - shift.rem_euclid(len as i64) as usize) % len;
    sheet.rebuild(cx, sheet.rows, sheet.columns, |old, row, column| {
        old.at(source(row, down, old.rows), source(column, right, old.columns))
    })
}
