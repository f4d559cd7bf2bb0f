//! Numbers that stand for objects, where only numbers can pass.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use deferent_core::{Context, Effect, Error, Library, Object, Result, Value};
use indexmap::IndexMap;

use super::exactly;
use crate::atom::{integer, refusal};

/// By address, which cannot be used again while a weak reference is held. An id is a position, from 1.
type Table = IndexMap<usize, Weak<dyn Object>>;

/// The objects of an engine that have been given an id. This does not keep them alive.
#[derive(Clone, Debug, Default)]
pub(crate) struct Identities(Arc<Mutex<Table>>);

impl Identities {
    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) fn declare(library: &mut Library) {
    library
        .declare("getid", "An int that stands for the object x, which is no tuple.")
        .example("(getid (new dict))", "1")
        .having(Effect::Impure)
        .add(exactly(1, id_of));
    library
        .declare("getobj", "The object that has this id, or no value if it is gone.")
        .alias("obj")
        .example("($1 = (new dict a 7)); (getobj (getid $1))[a]", "7")
        .having(Effect::Impure)
        .add(exactly(1, object_of));
}

fn id_of(cx: &mut Context, values: &mut [Value]) -> Result<Value> {
    /// An entry, and what stays allocated of an object that is gone.
    type Entry = [u8; 256];
    let Value::Object(object) = &values[0] else {
        return Err(refusal("an object other than a tuple", &values[0]));
    };
    let identities = cx.state::<Identities>().cloned().unwrap_or_default();
    let mut table = identities.table();
    cx.reserve::<Entry>(table.len() + 1)?;
    let (position, _) = table.insert_full(Arc::as_ptr(object).addr(), Arc::downgrade(object));
    Ok(Value::Long(position as i64 + 1))
}

fn object_of(cx: &mut Context, values: &mut [Value]) -> Result<Value> {
    let id = integer(&values[0])?;
    let known = cx.state::<Identities>().and_then(|identities| {
        Some(identities.table().get_index((id as usize).wrapping_sub(1))?.1.upgrade())
    });
    Ok(known
        .ok_or_else(|| Error::bad_value(format!("no object has had the id {id}")))?
        .map_or(Value::Nil, Value::Object))
}
