//! Dictionaries. Keys may be of any type, and match by type as well as by value.

use std::hash::{Hash, Hasher};

use deferent_core::{Extent, Footprint, Object, Record, Value, with_stack};
use indexmap::IndexMap;

/// Values by key, in the order of insertion.
#[derive(Clone, Debug)]
pub struct Dictionary {
    entries: IndexMap<Key, Value>,
    extent: Extent,
    _footprint: Footprint,
}

#[derive(Clone, Debug)]
struct Key(Value);

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        are_identical(&self.0, &other.0)
    }
}

/// NaN is no key's equal, not even its own. Such an entry can be listed, but not found.
impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Value::Text(text) => text.hash(state),
            Value::Double(x) => (x + 0.0).to_bits().hash(state),
            Value::Array(list) => with_stack(|| list.iter().for_each(|item| Self(item).hash(state))),
            other => crate::convert::integer(other).hash(state),
        }
    }
}

fn are_identical(a: &Value, b: &Value) -> bool {
    std::mem::discriminant(a) == std::mem::discriminant(b) && crate::ops::are_alike(a, b, are_identical)
}

impl Dictionary {
    pub(crate) fn get(&self, key: &Value) -> Option<&Value> {
        self.entries.get(&Key(key.clone()))
    }

    /// Each key with its value.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Value, &Value)> {
        self.entries.iter().map(|(key, value)| (&key.0, value))
    }
}

/// Of two equal keys, the later has its way.
impl FromIterator<(Value, Value)> for Dictionary {
    fn from_iter<I: IntoIterator<Item = (Value, Value)>>(entries: I) -> Self {
        let entries: IndexMap<Key, Value> =
            entries.into_iter().map(|(key, value)| (Key(key), value)).collect();
        let own_bytes = size_of::<Self>() + entries.len() * 3 * size_of::<Value>();
        let extent = Extent::around(
            own_bytes,
            entries.iter().flat_map(|(key, value)| [key.0.extent(), value.extent()]),
        );
        Self { entries, extent, _footprint: Footprint::new(own_bytes) }
    }
}

impl Drop for Dictionary {
    fn drop(&mut self) {
        self.extent.drop_parts(&mut self.entries);
    }
}

impl Object for Dictionary {
    fn extent(&self) -> Extent {
        self.extent
    }

    /// A key that is not a string stands as its text.
    fn to_plain(&self) -> Option<Value> {
        Some(
            Record::ordered(
                self.iter().map(|(key, value)| (crate::print::to_string(key).into(), value.clone())),
            )
            .into(),
        )
    }
}
