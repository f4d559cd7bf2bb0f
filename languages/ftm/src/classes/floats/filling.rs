//! Methods that give the elements new values: from patterns, formulas and curves.

use deferent_core::{Context, Library, Result, Value};
use rand::RngExt;

use super::access;
use super::arguments::{bounds, leading, only, optional, series};
use super::commands::{command, edit};
use super::sheet::{Fmat, Sheet, float, interpolate};
use super::view::{View, is_floats};
use crate::atom::{amount, count, number, refusal};
use crate::classes::{bpf::Curve, expr::Formula};
use crate::list::single;

pub(super) fn declare(library: &mut Library) {
    command(
        library,
        "floats.fill",
        "Fills with repeating values..., or from expr arguments..., which sees $self and $row $col or $idx.",
        fill,
    )
    .example("(list ((new fmat 3) fill 1 2))", "1. 2. 1.");
    command(library, "floats.apply", "Replaces each element $x by the value of expr arguments...", apply)
        .example("(list ((new fmat 2 1 2 3) apply (new expr '($x * $x)')))", "4. 9.");
    edit(library, "floats.zero", "Zeroes all rows, or from [row] on, or [count] of those.", zero)
        .example("(list ((new fmat 3 1 1 2 3) zero 1 1))", "1. 0. 3.");
    edit(
        library,
        "floats.random",
        "Fills with uniform random numbers within [[low] high], or 0 and 1.",
        |cx, sheet, arguments| {
            bounds(arguments, 0, 0.0).map(|[low, high]| {
                sheet.map(|_, _| low + (high - low) * f64::from(cx.random().random::<f32>()))
            })
        },
    )
    .example("(list ((new fmat 2) random 3 3))", "3. 3.");
    edit(
        library,
        "floats.ramp",
        "Fills evenly from start towards end, stopping one step short.",
        |_, sheet, arguments| ramp(sheet, arguments, 0),
    )
    .example("(list ((new fmat 2) ramp 0 1))", "0. 0.5");
    edit(
        library,
        "floats.rampinc",
        "Fills evenly from start to end, including end.",
        |_, sheet, arguments| ramp(sheet, arguments, 1),
    )
    .example("(list ((new fmat 3) rampinc 0 1))", "0. 0.5 1.");
    edit(
        library,
        "floats.lookup",
        "Replaces each element by the value of curve there: a bpf, fmat or fvec.",
        |cx, sheet, arguments| Shape::of(cx, only(arguments)?).map(|shape| sheet.map(|_, x| shape.at(x))),
    )
    .example("(list ((new fmat 1 1 0.5) lookup (new fmat 2 1 10 20)))", "15.");
    edit(library, "floats.env", "Multiplies each column by curve, stretched over the rows.", envelop)
        .example("(list ((new fmat 3 1 1 1 1) env (new bpf 0 0 10 8)))", "0. 4. 8.");
}

pub(super) fn fill(cx: &mut Context, this: &Value, arguments: &[Value]) -> Result<()> {
    let (first, rest) = leading(arguments)?;
    let Some(formula) = Formula::of(cx, first, &["self", "row", "col", "idx"], rest)? else {
        let (mut sheet, pattern) = (access::copy(cx, this)?, series(cx, arguments)?);
        sheet.cells.iter_mut().zip(pattern.iter().cycle()).for_each(|(cell, x)| *cell = *x);
        return access::store(this, sheet);
    };
    let columns = Fmat::within(this).map_or(1, |matrix| matrix.read(|sheet| sheet.columns.max(1)));
    // Each result is stored at once, so that the formula can read it through `$self`.
    let view = View::of(this)?;
    (0..view.len()?).try_for_each(|offset| {
        let [row, column, index] = [offset / columns, offset % columns, offset].map(count);
        view.write(offset, &[evaluate(cx, &formula, &[this.clone(), row, column, index])?])
    })
}

fn evaluate(cx: &mut Context, formula: &Formula, values: &[Value]) -> Result<f32> {
    cx.charge(1)?;
    Ok(number(&single(formula.evaluate(cx, values)?)?)? as f32)
}

/// A formula's value for each element.
fn results(cx: &mut Context, this: &Value, arguments: &[Value]) -> Result<Vec<f32>> {
    let (first, rest) = leading(arguments)?;
    let formula = Formula::of(cx, first, &["self", "x"], rest)?.ok_or_else(|| refusal("an expr", first))?;
    // The copy is an instance so that it counts against the memory limit while formulas nest.
    let sheet = access::copy(cx, this)?;
    let len = sheet.cells.len();
    let scratch = Fmat::new(cx, sheet)?;
    for offset in 0..len {
        let result =
            evaluate(cx, &formula, &[this.clone(), float(scratch.read(|sheet| sheet.cells[offset]))])?;
        scratch.change(|sheet| sheet.cells[offset] = result);
    }
    Ok(scratch.change(std::mem::take).cells)
}

fn apply(cx: &mut Context, this: &Value, arguments: &[Value]) -> Result<()> {
    View::of(this)?.write(0, &results(cx, this, arguments)?)
}

pub(super) fn find(cx: &mut Context, this: &Value, arguments: &[Value]) -> Result<()> {
    let found = results(cx, this, arguments)?.into_iter().enumerate().filter(|&(_, truth)| truth != 0.0);
    access::store(this, Sheet::column(found.map(|(offset, _)| offset as f32).collect()))
}

fn zero(_: &mut Context, sheet: &mut Sheet, arguments: &[Value]) -> Result<()> {
    let [start, len] =
        optional(arguments, 0, [0, usize::MAX], amount)?.map(|rows| rows.saturating_mul(sheet.columns));
    sheet.cells.iter_mut().skip(start).take(len).for_each(|cell| *cell = 0.0);
    Ok(())
}

fn ramp(sheet: &mut Sheet, arguments: &[Value], fewer_steps: usize) -> Result<()> {
    let [start, end] = optional(arguments, 0, [0.0, 1.0], number)?;
    let steps = sheet.cells.len().saturating_sub(fewer_steps).max(1) as f64;
    sheet.map(|offset, _| start + (end - start) * offset as f64 / steps);
    Ok(())
}

fn envelop(cx: &mut Context, sheet: &mut Sheet, arguments: &[Value]) -> Result<()> {
    let shape = Shape::of(cx, only(arguments)?)?;
    let (start, end) = shape.span();
    let (steps, columns) = (sheet.rows.saturating_sub(1).max(1) as f64, sheet.columns);
    sheet.map(|offset, x| x * shape.at(start + (end - start) * (offset / columns) as f64 / steps));
    Ok(())
}

/// A function of one number, given by an object.
enum Shape {
    Points(Curve),
    Samples(Vec<f32>),
}

impl Shape {
    fn of(cx: &mut Context, value: &Value) -> Result<Self> {
        if is_floats(value) {
            return Ok(Self::Samples(access::copy(cx, value)?.cells));
        }
        Curve::of(cx, value)?.map(Self::Points).ok_or_else(|| refusal("a bpf, an fmat or an fvec", value))
    }

    fn at(&self, x: f64) -> f64 {
        match self {
            Self::Points(curve) => curve.at(x),
            Self::Samples(samples) => interpolate(samples.len(), x, |index| samples[index].into()),
        }
    }

    fn span(&self) -> (f64, f64) {
        match self {
            Self::Points(curve) => curve.span(),
            Self::Samples(samples) => (0.0, samples.len().saturating_sub(1) as f64),
        }
    }
}
