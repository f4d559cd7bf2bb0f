//! `midi`: a MIDI channel message.

use deferent_core::{Context, Error, Library, Result, Value, excerpt};

use super::methods::{method, print_rows};
use crate::atom::{first, integer, symbol};
use crate::dispatch::table_of;
use crate::instance::{Content, Instance};
use crate::object::{Class, Table, is_object};

pub(super) static CLASS: Class = Class {
    name: "midi",
    families: &["midi"],
    create: |cx, arguments| CLASS.holding(cx, Message::from_list(arguments)?),
    get: |_, midi, index| get(midi, symbol(first(index, "a field")?)?),
    put: |_, midi, index, value| put(midi, symbol(first(index, "a field")?)?, &value),
    open,
    table: |cx, midi| open(cx, midi).map(Table::column),
};

type Midi = Instance<Message>;

/// Each type's name, its status byte on channel 1, and its fields in the order of the arguments.
const TYPES: [(&str, i64, &[&str]); 6] = [
    ("note", 0x90, &["first", "second", "channel"]),
    ("poly", 0xA0, &["first", "second", "channel"]),
    ("ctl", 0xB0, &["first", "second", "channel"]),
    ("prg", 0xC0, &["first", "channel"]),
    ("touch", 0xD0, &["first", "channel"]),
    ("bend", 0xE0, &["first", "second", "channel"]),
];

#[derive(Debug, Default)]
struct Message {
    /// An index into [`TYPES`].
    kind: usize,
    data: [i64; 2],
    /// Counted from 0, as in the status byte.
    channel: i64,
}

impl Content for Message {
    fn bytes(&self) -> usize {
        0
    }
}

fn unknown<'n>(what: &str, name: &str, known: impl Iterator<Item = &'n str>) -> Error {
    Error::bad_value(format!(
        "a midi {what} is one of {}, not `{}`",
        known.collect::<Vec<_>>().join(", "),
        excerpt(name)
    ))
}

impl Message {
    fn from_list(list: &[Value]) -> Result<Self> {
        let mut message = Self::default();
        if let [kind, bytes @ ..] = list {
            message.set("type", kind)?;
            TYPES[message.kind].2.iter().zip(bytes).try_for_each(|(field, byte)| message.set(field, byte))?;
        }
        Ok(message)
    }

    /// No value for a field that this type lacks.
    fn get(&self, field: &str) -> Value {
        let (name, status, fields) = TYPES[self.kind];
        match field {
            "type" => name.into(),
            "status" => Value::Long(status + self.channel),
            "channel" => Value::Long(self.channel + 1),
            _ => fields
                .iter()
                .zip(self.data)
                .find(|(known, _)| **known == field)
                .map_or(Value::Nil, |(_, byte)| Value::Long(byte)),
        }
    }

    fn set(&mut self, field: &str, value: &Value) -> Result<()> {
        match field {
            "type" => {
                let (name, names) = (symbol(value)?, TYPES.map(|(name, ..)| name));
                self.kind = names
                    .iter()
                    .position(|&known| known == name)
                    .ok_or_else(|| unknown("type", name, names.into_iter()))?;
            }
            "first" => self.data[0] = integer(value)?.clamp(0, 127),
            "second" => self.data[1] = integer(value)?.clamp(0, 127),
            "channel" => self.channel = integer(value)?.clamp(1, 16) - 1,
            _ => {
                return Err(unknown(
                    "field that can be set",
                    field,
                    ["type", "first", "second", "channel"].into_iter(),
                ));
            }
        }
        Ok(())
    }
}

fn get(midi: &Value, field: &str) -> Result<Value> {
    Ok(Midi::of(midi)?.read(|message| message.get(field)))
}

fn put(midi: &Value, field: &str, value: &Value) -> Result<()> {
    Midi::of(midi)?.change(|message| message.set(field, value))
}

fn open(_: &mut Context, midi: &Value) -> Result<Vec<Value>> {
    Ok(Midi::of(midi)?.read(|message| {
        ["type"].iter().chain(TYPES[message.kind].2).map(|field| message.get(field)).collect()
    }))
}

fn set(cx: &mut Context, midi: &Value, arguments: &[Value]) -> Result<Value> {
    let message = match arguments {
        [source] if is_object(source) => Message::from_list(&table_of(cx, source)?.cells)?,
        _ => Message::from_list(arguments)?,
    };
    Midi::of(midi)?.change(|old| *old = message);
    Ok(midi.clone())
}

/// Each field's method, help, example and result.
const ACCESSORS: [[&str; 4]; 5] = [
    [
        "midi.type",
        "The type, such as `note` or `ctl`; or sets it to `symbol`.",
        "((new midi note 70 100 1) type)",
        "note",
    ],
    ["midi.first", "The first data byte; or sets it to `byte`.", "((new midi note 70 100 1) first)", "70"],
    [
        "midi.second",
        "The second data byte; or sets it to `byte`.",
        "((new midi note 70 100 1) second)",
        "100",
    ],
    [
        "midi.channel",
        "The channel, from 1 to 16; or sets it to `n`.",
        "((new midi note 70 100 1) channel)",
        "1",
    ],
    [
        "midi.status",
        "The status byte, which holds the type and the channel.",
        "((new midi note 70 100 1) status)",
        "144",
    ],
];

pub(super) fn declare(library: &mut Library) {
    for [name, help, example, result] in ACCESSORS {
        let field = name.trim_start_matches("midi.");
        let access = move |_: &mut Context, midi: &Value, arguments: &[Value]| match arguments.first() {
            None => get(midi, field),
            Some(value) => put(midi, field, value).map(|()| Value::Nil),
        };
        method(library, name, help, access).example(example, result);
    }
    method(library, "midi.set", "Replaces the message with `type bytes...`, or copies another `midi`.", set)
        .example("(list ((new midi) set ctl 7 90 2))", "ctl 7 90 2");
    method(library, "midi.print", "Writes the message to the console.", print_rows)
        .example("(((new midi) print) type)", "note");
}
