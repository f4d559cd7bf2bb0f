//! Dictionaries. Keys may be of any type, and match by type as well as by value.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;
use std::sync::atomic::{AtomicU64, Ordering};

use deferent_core::{Context, Extent, Footprint, Object, Record, Result, Value, with_stack};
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
        hash(&self.0, state);
    }
}

/// Hashing a key and comparing it take about a step for each byte.
pub(crate) fn charge_for_key(cx: &mut Context, key: &Value) -> Result<()> {
    cx.charge(key.extent().bytes)
}

/// Keys that differ must seldom hash alike, or a dictionary of them would take quadratic time to build.
fn hash(key: &Value, state: &mut impl Hasher) {
    static NANS_HASHED: AtomicU64 = AtomicU64::new(0);
    match (key, key.downcast::<Dictionary>()) {
        (Value::Bool(truth), _) => truth.hash(state),
        (Value::Text(text), _) => text.hash(state),
        (Value::Double(x), _) if x.is_nan() => NANS_HASHED.fetch_add(1, Ordering::Relaxed).hash(state),
        (Value::Double(x), _) => (x + 0.0).to_bits().hash(state),
        (Value::Array(list), _) => {
            list.len().hash(state);
            with_stack(|| list.iter().for_each(|item| hash(&item, state)));
        }
        // A sum, since the order of the entries does not count.
        (_, Some(dictionary)) => {
            with_stack(|| dictionary.iter().map(hash_of_entry).fold(0, u64::wrapping_add)).hash(state);
        }
        _ => key.to_integer().hash(state),
    }
}

fn hash_of_entry((key, value): (&Value, &Value)) -> u64 {
    let mut state = DefaultHasher::new();
    hash(key, &mut state);
    hash(value, &mut state);
    state.finish()
}

fn are_identical(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Bool(a), Value::Bool(b)) => a == b,
        (Value::Long(a), Value::Long(b)) => a == b,
        (Value::Text(a), Value::Text(b)) => **a == **b,
        _ if discriminant(a) != discriminant(b) => false,
        _ => are_alike(a, b, are_identical)
            .unwrap_or_else(|| a.to_real().is_some_and(|x| Some(x) == b.to_real())),
    }
}

/// Whether two lists, two dictionaries or two undefined values are equal, with their items compared by `same`.
/// `None` for any other pair.
pub(crate) fn are_alike(left: &Value, right: &Value, same: fn(&Value, &Value) -> bool) -> Option<bool> {
    Some(match (left, right) {
        (Value::Nil, Value::Nil) => true,
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && with_stack(|| a.iter().zip(b.iter()).all(|(a, b)| same(&a, &b)))
        }
        _ => {
            let (a, b) = left.downcast::<Dictionary>().zip(right.downcast::<Dictionary>())?;
            a.entries.len() == b.entries.len()
                && with_stack(|| a.iter().all(|(key, a)| b.get(key).is_some_and(|b| same(a, b))))
        }
    })
}

impl Dictionary {
    fn new(entries: IndexMap<Key, Value>) -> Self {
        let own_bytes = size_of::<Self>() + entries.len() * 3 * size_of::<Value>();
        let extent = Extent::around(
            own_bytes,
            entries.iter().flat_map(|(key, value)| [key.0.extent(), value.extent()]),
        );
        Self { entries, extent, _footprint: Footprint::new(own_bytes) }
    }

    /// A copy with one entry set. The other keys, which may be huge, are not hashed again.
    pub(crate) fn with(&self, key: Value, value: Value) -> Self {
        let mut entries = self.entries.clone();
        entries.insert(Key(key), value);
        Self::new(entries)
    }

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
        Self::new(entries.into_iter().map(|(key, value)| (Key(key), value)).collect())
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

    fn output_size(&self) -> usize {
        let sizes = self.iter().flat_map(|(key, value)| [key, value]).map(Value::output_size);
        with_stack(|| sizes.fold(0, usize::saturating_add))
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

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::hash::{BuildHasher, RandomState};

    use super::*;

    #[test]
    fn keys_that_differ_hash_apart() {
        let entry = |key: i64, value: i64| Value::object(Dictionary::from_iter([(key.into(), value.into())]));
        let keys = (1..=100).flat_map(|n| [entry(n, 0), entry(0, n), f64::NAN.into(), vec![f64::NAN].into()]);
        let hasher = RandomState::new();
        assert_eq!(keys.map(|key| hasher.hash_one(Key(key))).collect::<HashSet<_>>().len(), 400);
    }
}
