//! `sequence`: values in order of time.

use deferent_core::{Context, Library, Result, Value};

use super::class_named;
use super::entries::{entries_of, finite, pairs, time};
use super::key::same;
use super::methods::{method, print_rows};
use super::weight::{admit, charge_for_bytes, weight};
use crate::atom::{amount, count, decline, first, number, symbol};
use crate::instance::{Content, Instance, make_room};
use crate::object::{Class, Table, is_object, type_name};

pub(super) static CLASS: Class = Class {
    name: "sequence",
    families: &["sequence"],
    create,
    get,
    put: |cx, sequence, index, value| {
        insert(cx, sequence, &[first(index, "a time")?.clone(), value]).map(drop)
    },
    open: |cx, sequence| Ok(timed_values(cx, sequence)?.into_iter().skip(1).step_by(2).collect()),
    table: |cx, sequence| timed_values(cx, sequence).map(Table::two_columns),
};

type Sequence = Instance<Timeline>;

type Event = (f64, Value);

#[derive(Debug, Default)]
struct Timeline {
    /// The only type that it takes, if there is one.
    event_type: Option<&'static str>,
    events: Vec<Event>,
    weight: usize,
}

impl Content for Timeline {
    fn bytes(&self) -> usize {
        self.events.capacity() * size_of::<Event>() + self.weight
    }

    fn parts(&self) -> impl Iterator<Item = &Value> {
        self.events.iter().map(|event| &event.1)
    }
}

impl Timeline {
    fn duration(&self) -> f64 {
        self.events.last().map_or(0.0, |event| event.0)
    }

    /// New events come after those already at their time.
    fn add(&mut self, cx: &mut Context, added: Vec<Event>) -> Result<()> {
        let earliest = added.iter().map(|event| event.0).fold(f64::INFINITY, f64::min);
        let settled = self.events.partition_point(|event| event.0 <= earliest);
        cx.charge(self.events.len() - settled)?;
        self.weight += weight(added.iter().map(|event| &event.1));
        self.events.extend(added);
        self.events[settled..].sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(())
    }

    fn truncate(&mut self, len: usize) {
        let dropped = self.events.split_off(len.min(self.events.len()));
        self.weight = self.weight.saturating_sub(weight(dropped.iter().map(|event| &event.1)));
    }
}

/// The content of a track: its sequence of events, and then three more.
#[derive(Debug, Default)]
pub(super) struct Parts(pub [Value; 4]);

impl Content for Parts {
    fn bytes(&self) -> usize {
        0
    }

    fn parts(&self) -> impl Iterator<Item = &Value> {
        self.0.iter()
    }
}

/// Works on a sequence, or on the events of a track.
fn with<R>(receiver: &Value, work: impl FnOnce(&mut Timeline) -> R) -> Result<R> {
    let events = Instance::<Parts>::within(receiver).map(|track| track.read(|parts| parts.0[0].clone()));
    Ok(Sequence::of(events.as_ref().unwrap_or(receiver))?.change(work))
}

fn type_named(name: &str) -> Result<Option<&'static str>> {
    match ["int", "float", "symbol"].into_iter().find(|&known| known == name) {
        None if !matches!(name, "-" | "any" | "void") => class_named(name).map(|class| Some(class.name)),
        found => Ok(found),
    }
}

fn create(cx: &mut Context, arguments: &[Value]) -> Result<Value> {
    let event_type = arguments.first().map_or(Ok(None), |name| type_named(symbol(name)?))?;
    CLASS.holding(cx, Timeline { event_type, ..Timeline::default() })
}

fn get(_: &mut Context, sequence: &Value, index: &[Value]) -> Result<Value> {
    let time = number(first(index, "a time")?)?;
    with(sequence, |Timeline { events, .. }| {
        events.get(events.partition_point(|event| event.0 < time)).map_or(Value::Nil, |event| event.1.clone())
    })
}

fn timed_values(cx: &mut Context, sequence: &Value) -> Result<Vec<Value>> {
    with(sequence, |Timeline { events, .. }| {
        make_room::<Value>(cx, 2 * events.len())?;
        Ok(events.iter().flat_map(|(time, value)| [Value::Double(*time), value.clone()]).collect())
    })?
}

/// The events among `time value...` that are of the sequence's type. It warns of the others.
fn accepted(cx: &mut Context, sequence: &Value, values: &[Value]) -> Result<Vec<Event>> {
    admit(cx, values)?;
    let event_type = with(sequence, |timeline| timeline.event_type)?;
    let mut events = Vec::new();
    for [at, value] in pairs(values, "a value for each time")? {
        match (time(at)?, event_type, type_name(value)) {
            (_, Some(wanted), found) if wanted != found => {
                decline(cx, &format!("this sequence holds only {wanted} events, so the {found} is left out"))?
            }
            (time, ..) => events.push((time, value.clone())),
        }
    }
    Ok(events)
}

fn insert(cx: &mut Context, sequence: &Value, arguments: &[Value]) -> Result<Value> {
    let events = accepted(cx, sequence, arguments)?;
    with(sequence, |timeline| timeline.add(cx, events))?.map(|()| sequence.clone())
}

fn merge(cx: &mut Context, sequence: &Value, arguments: &[Value]) -> Result<Value> {
    let values = entries_of(cx, first(arguments, "a sequence")?)?;
    insert(cx, sequence, &values)
}

fn set(cx: &mut Context, sequence: &Value, arguments: &[Value]) -> Result<Value> {
    let values = match arguments {
        [source] if is_object(source) => entries_of(cx, source)?,
        _ => arguments.to_vec(),
    };
    let events = accepted(cx, sequence, &values)?;
    with(sequence, |timeline| {
        timeline.truncate(0);
        timeline.add(cx, events).map(|()| sequence.clone())
    })?
}

fn remove(cx: &mut Context, sequence: &Value, arguments: &[Value]) -> Result<Value> {
    let unwanted = first(arguments, "a value")?;
    with(sequence, |timeline| {
        charge_for_bytes(cx, timeline.bytes())?;
        if let Some(index) = timeline.events.iter().position(|event| same(&event.1, unwanted)) {
            timeline.weight = timeline.weight.saturating_sub(weight([&timeline.events.remove(index).1]));
        }
        Ok(sequence.clone())
    })?
}

fn size(_: &mut Context, sequence: &Value, arguments: &[Value]) -> Result<Value> {
    match arguments.first().map(amount).transpose()? {
        None => with(sequence, |timeline| count(timeline.events.len())),
        Some(len) => with(sequence, |timeline| timeline.truncate(len)).map(|()| sequence.clone()),
    }
}

/// Replaces each time by `rule(time, argument)`.
fn retime(
    cx: &mut Context,
    sequence: &Value,
    arguments: &[Value],
    rule: fn(f64, f64) -> f64,
) -> Result<Value> {
    let argument = number(first(arguments, "a number")?)?;
    with(sequence, |Timeline { events, .. }| {
        cx.charge(events.len())?;
        events.iter().try_for_each(|event| finite(rule(event.0, argument)).map(drop))?;
        events.iter_mut().for_each(|event| event.0 = rule(event.0, argument));
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(sequence.clone())
    })?
}

fn quantized(time: f64, period: f64) -> f64 {
    if period > 0.0 { (time / period).round() * period } else { time }
}

pub(super) fn declare(library: &mut Library) {
    method(library, "sequence.get", "The first event at or after `time`, or no value.", get)
        .example("(((new sequence) append 10 a 20 b) get 15)", "b");
    method(library, "sequence.insert", "Adds each `time value` in order of time.", insert)
        .alias("sequence.append")
        .example("(list ((new sequence) insert 20 b 10 a))", "a b");
    method(
        library,
        "sequence.set",
        "Replaces the events with each `time value`, or with those of an `object`.",
        set,
    )
    .example("(list ((new sequence) set (new dict 10 a 20 b)))", "a b");
    method(library, "sequence.merge", "Adds the events of another `sequence`.", merge)
        .example("(list (((new sequence) append 20 b) merge ((new sequence) append 10 a)))", "a b");
    method(library, "sequence.remove", "Removes the first event that is `value`.", remove)
        .example("(list (((new sequence) append 10 a 20 b) remove a))", "b");
    method(library, "sequence.size", "The number of events; or keeps only the first `n`.", size)
        .example("(((new sequence) append 10 a) size)", "1");
    method(library, "sequence.duration", "The time of the last event.", |_, sequence, _| {
        with(sequence, |timeline| Value::Double(timeline.duration()))
    })
    .example("(((new sequence) append 10 a) duration)", "10.");
    method(library, "sequence.clear", "Removes all events.", |cx, sequence, _| set(cx, sequence, &[]))
        .example("((((new sequence) append 10 a) clear) size)", "0");
    method(library, "sequence.shift", "Adds `offset` to every time.", |cx, sequence, offset| {
        retime(cx, sequence, offset, |time, offset| time + offset)
    })
    .example("((((new sequence) append 10 a) shift 5) duration)", "15.");
    method(library, "sequence.stretch", "Multiplies every time by `factor`.", |cx, sequence, factor| {
        retime(cx, sequence, factor, |time, factor| time * factor)
    })
    .example("((((new sequence) append 10 a) stretch 2) duration)", "20.");
    method(
        library,
        "sequence.quantize",
        "Moves every time to the nearest multiple of `period`.",
        |cx, sequence, period| retime(cx, sequence, period, quantized),
    )
    .example("((((new sequence) append 11 a) quantize 4) duration)", "12.");
    method(library, "sequence.print", "Writes the times and events to the console.", print_rows)
        .example("(((new sequence) print) size)", "0");
}
