//! `bpf`: a break-point function, made of straight lines between points.

use deferent_core::{Context, Library, Result, Value};

use super::entries::{entries_of, pairs, time};
use super::methods::{method, print_rows};
use crate::atom::{amount, count, first, number};
use crate::instance::{Content, Instance, make_room};
use crate::object::{Class, Table, is_object};

pub(super) static CLASS: Class = Class {
    name: "bpf",
    families: &["bpf"],
    create: |cx, arguments| CLASS.holding(cx, Curve::default()).and_then(|bpf| set(cx, &bpf, arguments)),
    get,
    put: |cx, bpf, index, value| insert(cx, bpf, &[first(index, "a time")?.clone(), value]).map(drop),
    open,
    table: |cx, bpf| open(cx, bpf).map(Table::two_columns),
};

type Bpf = Instance<Curve>;

/// A time and a value.
type Point = (f64, f64);

/// A `bpf`'s points, in order of time.
#[derive(Clone, Debug, Default)]
pub(super) struct Curve(Vec<Point>);

impl Content for Curve {
    fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<Point>()
    }
}

impl Curve {
    /// A copy of the points. `None` if `value` is no `bpf`.
    pub fn of(cx: &mut Context, value: &Value) -> Result<Option<Self>> {
        let copy = |curve: &Self| make_room::<Point>(cx, curve.0.len()).map(|()| curve.clone());
        Bpf::within(value).map(|bpf| bpf.read(copy)).transpose()
    }

    /// The value at a time. It is flat outside the points, and 0 if there are none.
    pub fn at(&self, time: f64) -> f64 {
        let (before, after) = self.0.split_at(self.count_until(time));
        match (before.last(), after.first()) {
            (Some(&(start, from)), Some(&(end, to))) => from + (to - from) * (time - start) / (end - start),
            (before, after) => before.or(after).map_or(0.0, |point| point.1),
        }
    }

    /// The first time and the last; zeros if there are no points.
    pub fn span(&self) -> (f64, f64) {
        self.0.first().zip(self.0.last()).map_or((0.0, 0.0), |(first, last)| (first.0, last.0))
    }

    fn count_until(&self, time: f64) -> usize {
        self.0.partition_point(|point| point.0 <= time)
    }

    fn append(&mut self, (time, value): Point) {
        self.0.push((self.0.last().map_or(time, |last| last.0.max(time)), value));
    }

    fn simplify(&mut self) {
        let is_on_line =
            |a: Point, b: Point, c: Point| (b.1 - a.1) * (c.0 - a.0) == (c.1 - a.1) * (b.0 - a.0);
        for point in std::mem::take(&mut self.0) {
            if matches!(self.0[..], [.., before, middle] if is_on_line(before, middle, point)) {
                self.0.pop();
            }
            self.0.push(point);
        }
    }
}

fn points(cx: &mut Context, values: &[Value]) -> Result<Vec<Point>> {
    make_room::<Point>(cx, values.len() / 2)?;
    pairs(values, "a value for each time")?
        .iter()
        .map(|[at, value]| Ok((time(at)?, number(value)?)))
        .collect()
}

fn len(bpf: &Value) -> Result<usize> {
    Ok(Bpf::of(bpf)?.read(|curve| curve.0.len()))
}

/// Makes a change and gives the function.
fn edit(bpf: &Value, change: impl FnOnce(&mut Curve)) -> Result<Value> {
    Bpf::of(bpf)?.change(change);
    Ok(bpf.clone())
}

fn get(_: &mut Context, bpf: &Value, index: &[Value]) -> Result<Value> {
    let time = number(first(index, "a time")?)?;
    Ok(Value::Double(Bpf::of(bpf)?.read(|curve| curve.at(time))))
}

fn open(cx: &mut Context, bpf: &Value) -> Result<Vec<Value>> {
    make_room::<Value>(cx, 2 * len(bpf)?)?;
    Ok(Bpf::of(bpf)?
        .read(|curve| curve.0.iter().flat_map(|&(time, value)| [time, value]).map(Value::Double).collect()))
}

fn set(cx: &mut Context, bpf: &Value, arguments: &[Value]) -> Result<Value> {
    let mut values = match arguments {
        [source] if is_object(source) => entries_of(cx, source)?,
        _ => arguments.to_vec(),
    };
    if values.len() % 2 == 1 {
        values.insert(0, Value::Double(0.0));
    }
    let mut curve = Curve::default();
    points(cx, &values)?.into_iter().for_each(|point| curve.append(point));
    edit(bpf, |old| *old = curve)
}

fn append(cx: &mut Context, bpf: &Value, arguments: &[Value]) -> Result<Value> {
    let points = points(cx, arguments)?;
    edit(bpf, |curve| points.into_iter().for_each(|point| curve.append(point)))
}

fn insert(cx: &mut Context, bpf: &Value, arguments: &[Value]) -> Result<Value> {
    for point in points(cx, arguments)? {
        Bpf::of(bpf)?.change(|curve| {
            let index = curve.count_until(point.0);
            cx.charge(curve.0.len() - index).map(|()| curve.0.insert(index, point))
        })?;
    }
    Ok(bpf.clone())
}

fn size(cx: &mut Context, bpf: &Value, arguments: &[Value]) -> Result<Value> {
    let Some(size) = arguments.first().map(amount).transpose()? else { return len(bpf).map(count) };
    make_room::<Point>(cx, size.saturating_sub(len(bpf)?))?;
    edit(bpf, |curve| curve.0.resize(size, curve.0.last().copied().unwrap_or_default()))
}

fn duration(cx: &mut Context, bpf: &Value, arguments: &[Value]) -> Result<Value> {
    let (_, end) = Bpf::of(bpf)?.read(Curve::span);
    let Some(duration) = arguments.first().map(time).transpose()? else { return Ok(Value::Double(end)) };
    cx.charge(len(bpf)?)?;
    let factor = if end > 0.0 { (duration / end).clamp(0.0, f64::MAX) } else { 1.0 };
    edit(bpf, |curve| {
        curve.0.iter_mut().for_each(|point| point.0 = (point.0 * factor).clamp(f64::MIN, f64::MAX))
    })
}

pub(super) fn declare(library: &mut Library) {
    method(library, "bpf.get", "The value at `time`, interpolated.", get)
        .example("((new bpf 0 0 10 1) get 5)", "0.5");
    method(
        library,
        "bpf.set",
        "Replaces the points with each `time value`, or with those of an `object`.",
        set,
    )
    .example("(list ((new bpf) set 0 1 10 2))", "0. 1. 10. 2.");
    method(
        library,
        "bpf.append",
        "Adds `time value` at the end. An earlier time becomes the last time.",
        append,
    )
    .example("(list ((new bpf 0 1) append 10 2))", "0. 1. 10. 2.");
    method(library, "bpf.insert", "Adds `time value` in order of time.", insert)
        .example("(list ((new bpf 10 2) insert 0 1))", "0. 1. 10. 2.");
    method(library, "bpf.size", "The number of points; or resizes to `n` points.", size)
        .example("((new bpf 0 0 10 1) size)", "2");
    method(library, "bpf.duration", "The last time; or rescales the times to end at `duration`.", duration)
        .example("((new bpf 0 0 10 1) duration)", "10.");
    method(
        library,
        "bpf.simplify",
        "Drops the points that lie on the line between their neighbours.",
        |cx, bpf, _| cx.charge(len(bpf)?).and_then(|()| edit(bpf, Curve::simplify)),
    )
    .example("(((new bpf 0 0 1 1 2 2) simplify) size)", "2");
    method(library, "bpf.clear", "Removes all points.", |cx, bpf, _| set(cx, bpf, &[]))
        .example("(((new bpf 0 1) clear) size)", "0");
    method(library, "bpf.print", "Writes the points to the console.", print_rows)
        .example("(((new bpf) print) size)", "0");
}
