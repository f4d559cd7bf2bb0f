//! `dict`: values by key, in the order of insertion.

use deferent_core::{Context, Error, Library, Result, Value};
use indexmap::IndexMap;

use super::entries::entries_of;
use super::key::Key;
use super::methods::{method, print_rows};
use super::weight::{admit, charge_for_bytes, weight};
use crate::atom::{self, count, first, missing, truth};
use crate::instance::{Content, Instance, make_room};
use crate::object::{Class, Table, is_object};

pub(super) static CLASS: Class = Class {
    name: "dict",
    families: &["dict"],
    create: |cx, arguments| CLASS.holding(cx, Entries::default()).and_then(|dict| set(cx, &dict, arguments)),
    get,
    put: |cx, dict, index, value| set(cx, dict, &[first(index, "a key")?.clone(), value]).map(drop),
    open,
    table: |cx, dict| open(cx, dict).map(Table::two_columns),
};

type Dict = Instance<Entries>;

#[derive(Debug, Default)]
struct Entries {
    map: IndexMap<Key, Value>,
    weight: usize,
}

impl Content for Entries {
    fn bytes(&self) -> usize {
        self.map.capacity() * size_of::<(Key, Value, [usize; 2])>() + self.weight
    }

    fn parts(&self) -> impl Iterator<Item = &Value> {
        self.map.iter().flat_map(|(key, value)| [&key.0, value])
    }
}

impl Entries {
    fn insert(&mut self, key: &Value, value: &Value) {
        self.weight += weight([key, value]);
        if let Some(old) = self.map.insert(Key(key.clone()), value.clone()) {
            self.weight = self.weight.saturating_sub(weight([key, &old]));
        }
    }

    fn remove(&mut self, cx: &mut Context, key: &Value) -> Result<Option<Value>> {
        charge_for_bytes(cx, weight([key]))?;
        let Some((index, _, old)) = self.map.shift_remove_full(&Key(key.clone())) else { return Ok(None) };
        self.weight = self.weight.saturating_sub(weight([key, &old]));
        cx.charge(self.map.len() - index).map(|()| Some(old))
    }
}

fn size(dict: &Value) -> Result<usize> {
    Ok(Dict::of(dict)?.read(|entries| entries.map.len()))
}

fn get(cx: &mut Context, dict: &Value, index: &[Value]) -> Result<Value> {
    let key = first(index, "a key")?;
    charge_for_bytes(cx, weight([key]))?;
    Ok(Dict::of(dict)?.read(|entries| entries.map.get(&Key(key.clone())).cloned()).unwrap_or_default())
}

fn open(cx: &mut Context, dict: &Value) -> Result<Vec<Value>> {
    make_room::<Value>(cx, 2 * size(dict)?)?;
    Ok(Dict::of(dict)?
        .read(|entries| entries.map.iter().flat_map(|(key, value)| [key.0.clone(), value.clone()]).collect()))
}

fn set(cx: &mut Context, dict: &Value, arguments: &[Value]) -> Result<Value> {
    let copied = match arguments {
        [source] if is_object(source) => Some(entries_of(cx, source)?),
        _ => None,
    };
    let values = copied.as_deref().unwrap_or(arguments);
    let (pairs, left_over) = values.as_chunks();
    if !left_over.is_empty() {
        cx.warn(Error::bad_value("the last key has no value, and is left out"));
    }
    admit(cx, values)?;
    Dict::of(dict)?.change(|entries| {
        if copied.is_some() {
            *entries = Entries::default();
        }
        pairs.iter().for_each(|[key, value]| entries.insert(key, value));
    });
    Ok(dict.clone())
}

fn remove(cx: &mut Context, dict: &Value, keys: &[Value]) -> Result<Value> {
    Dict::of(dict)?.change(|entries| keys.iter().try_for_each(|key| entries.remove(cx, key).map(drop)))?;
    Ok(dict.clone())
}

fn rename(cx: &mut Context, dict: &Value, arguments: &[Value]) -> Result<Value> {
    let [old, new] = arguments else { return Err(missing("an old key with a new one")) };
    admit(cx, arguments)?;
    Dict::of(dict)?.change(|entries| {
        if let Some(value) = entries.remove(cx, old)? {
            entries.remove(cx, new)?;
            entries.insert(new, &value);
        }
        Ok(dict.clone())
    })
}

fn fill(cx: &mut Context, dict: &Value, value: &Value) -> Result<Value> {
    let mut entries = open(cx, dict)?;
    entries.iter_mut().skip(1).step_by(2).for_each(|slot| *slot = value.clone());
    set(cx, dict, &entries)
}

fn clear(_: &mut Context, dict: &Value, _: &[Value]) -> Result<Value> {
    Dict::of(dict)?.change(std::mem::take);
    Ok(dict.clone())
}

pub(super) fn declare(library: &mut Library) {
    method(library, "dict.size", "The number of entries.", |_, dict, _| size(dict).map(count))
        .example("((new dict a 1) size)", "1");
    method(library, "dict.get", "The value of `key`, or no value.", get)
        .example("((new dict a 1) get a)", "1");
    method(
        library,
        "dict.set",
        "Stores each `key value`, or replaces all entries with those of an `object`.",
        set,
    )
    .example("(list ((new dict a 1) set b 2))", "a 1 b 2");
    method(library, "dict.keys", "The keys, as a tuple.", |cx, dict, _| {
        Ok(atom::tuple(open(cx, dict)?.into_iter().step_by(2)))
    })
    .example("((new dict a 1 b 2) keys)", "{a b}");
    method(library, "dict.exists", "1 if `key` has a value, otherwise 0.", |cx, dict, key| {
        Ok(truth(!matches!(get(cx, dict, key)?, Value::Nil)))
    })
    .example("((new dict a 1) exists b)", "0");
    method(library, "dict.remove", "Removes the entry of each `key`.", remove)
        .example("(list ((new dict a 1 b 2) remove a))", "b 2");
    method(library, "dict.rename", "Changes the key `old` to `new`, and moves its entry to the end.", rename)
        .example("(list ((new dict a 1 b 2) rename a c))", "b 2 c 1");
    method(library, "dict.clear", "Removes all entries.", clear)
        .example("(((new dict a 1) clear) size)", "0");
    method(library, "dict.fill", "Gives every key the same `value`.", |cx, dict, value| {
        fill(cx, dict, first(value, "a value")?)
    })
    .example("(list ((new dict a 1) fill x))", "a x");
    method(library, "dict.zero", "Gives every key the value 0.", |cx, dict, _| {
        fill(cx, dict, &Value::Long(0))
    })
    .example("(list ((new dict a 1) zero))", "a 0");
    method(library, "dict.print", "Writes the entries to the console.", print_rows)
        .example("(((new dict) print) size)", "0");
}
