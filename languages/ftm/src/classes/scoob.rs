//! `scoob`: a score object, such as a note or a trill, with named properties.

use deferent_core::{Context, Library, Result, Value};
use indexmap::IndexMap;

use super::entries::pairs;
use super::methods::{method, print_rows};
use super::weight::{admit, weight};
use crate::atom::{first, number, symbol};
use crate::dispatch::table_of;
use crate::instance::{Content, Instance, make_room};
use crate::object::{Class, Table, is_object};

pub(super) static CLASS: Class = Class {
    name: "scoob",
    families: &["scoob"],
    create: |cx, arguments| {
        Properties::from_list(cx, arguments).and_then(|properties| CLASS.holding(cx, properties))
    },
    get: |_, scoob, index| get(scoob, symbol(first(index, "a property")?)?),
    put: |cx, scoob, index, value| put(cx, scoob, symbol(first(index, "a property")?)?, &value),
    open,
    table: |cx, scoob| open(cx, scoob).map(Table::column),
};

type Scoob = Instance<Properties>;

/// The properties that every scoob has, which come first.
const FIXED: [&str; 4] = ["type", "pitch", "interval", "duration"];

#[derive(Debug, Default)]
struct Properties {
    values: IndexMap<String, Value>,
    weight: usize,
}

impl Content for Properties {
    fn bytes(&self) -> usize {
        self.values.capacity() * size_of::<(String, Value)>() + self.weight
    }

    fn parts(&self) -> impl Iterator<Item = &Value> {
        self.values.values()
    }
}

impl Properties {
    fn from_list(cx: &mut Context, list: &[Value]) -> Result<Self> {
        let defaults = ["note".into(), Value::Long(60), Value::Long(0), Value::Long(100)];
        let mut properties = Self::default();
        for (index, (name, default)) in FIXED.into_iter().zip(&defaults).enumerate() {
            properties.set(cx, name, list.get(index).unwrap_or(default))?;
        }
        for [name, value] in pairs(list.get(FIXED.len()..).unwrap_or_default(), "a value for each property")?
        {
            properties.set(cx, symbol(name)?, value)?;
        }
        Ok(properties)
    }

    fn set(&mut self, cx: &mut Context, name: &str, value: &Value) -> Result<()> {
        let value = match name {
            "type" => symbol(value).map(|_| value.clone())?,
            _ if FIXED.contains(&name) => Value::Double(number(value)?),
            _ => value.clone(),
        };
        make_room::<u8>(cx, name.len()).and_then(|()| admit(cx, std::slice::from_ref(&value)))?;
        self.weight += name.len() + weight([&value]);
        if let Some(old) = self.values.insert(name.into(), value) {
            self.weight = self.weight.saturating_sub(name.len() + weight([&old]));
        }
        Ok(())
    }
}

fn get(scoob: &Value, name: &str) -> Result<Value> {
    Ok(Scoob::of(scoob)?.read(|properties| properties.values.get(name).cloned()).unwrap_or_default())
}

fn put(cx: &mut Context, scoob: &Value, name: &str, value: &Value) -> Result<()> {
    Scoob::of(scoob)?.change(|properties| properties.set(cx, name, value))
}

/// The arguments that would make the same scoob.
fn open(cx: &mut Context, scoob: &Value) -> Result<Vec<Value>> {
    Scoob::of(scoob)?.read(|properties| {
        make_room::<Value>(cx, properties.bytes() / size_of::<Value>())?;
        let further = properties
            .values
            .iter()
            .skip(FIXED.len())
            .flat_map(|(name, value)| [name.as_str().into(), value.clone()]);
        Ok(properties.values.values().take(FIXED.len()).cloned().chain(further).collect())
    })
}

fn set(cx: &mut Context, scoob: &Value, arguments: &[Value]) -> Result<Value> {
    let list = match arguments {
        [source] if is_object(source) => table_of(cx, source)?.cells,
        _ => arguments.to_vec(),
    };
    let properties = Properties::from_list(cx, &list)?;
    Scoob::of(scoob)?.change(|old| *old = properties);
    Ok(scoob.clone())
}

/// Each property's method, help, example and result.
const ACCESSORS: [[&str; 4]; 6] = [
    ["scoob.type", "The type, such as `note`; or sets it to `symbol`.", "((new scoob) type)", "note"],
    ["scoob.pitch", "The pitch as a MIDI note; or sets it to `number`.", "((new scoob) pitch)", "60."],
    ["scoob.interval", "The interval in semitones; or sets it to `number`.", "((new scoob) interval)", "0."],
    ["scoob.duration", "The duration; or sets it to `number`.", "((new scoob) duration)", "100."],
    [
        "scoob.velocity",
        "The velocity, if it has one; or sets it to `value`.",
        "((new scoob note 60 0 100 velocity 80) velocity)",
        "80",
    ],
    [
        "scoob.channel",
        "The channel, if it has one; or sets it to `value`.",
        "((new scoob note 60 0 100 channel 2) channel)",
        "2",
    ],
];

pub(super) fn declare(library: &mut Library) {
    for [name, help, example, result] in ACCESSORS {
        let property = name.trim_start_matches("scoob.");
        let access = move |cx: &mut Context, scoob: &Value, arguments: &[Value]| match arguments.first() {
            None => get(scoob, property),
            Some(value) => put(cx, scoob, property, value).map(|()| Value::Nil),
        };
        method(library, name, help, access).example(example, result);
    }
    method(
        library,
        "scoob.set",
        "Replaces all with `type pitch interval duration` and each `property value`, or copies a `scoob`.",
        set,
    )
    .example("(list ((new scoob) set trill 64 2 50))", "trill 64. 2. 50.");
    method(library, "scoob.print", "Writes the properties to the console.", print_rows)
        .example("(((new scoob) print) type)", "note");
}
