//! The elements of arrays, gathered as they are.

use deferent_core::{Array, Context, Elements, Footprint, Item, Result, Value};

use crate::types::Type;

/// What it costs to handle one element of an array as a value of its own.
pub(crate) const STEPS_PER_ELEMENT: usize = 8;

/// Collects the result of `work` on each of `inputs`, within the limits.
#[inline]
pub(crate) fn try_collect<T>(
    cx: &mut Context,
    inputs: impl IntoIterator<Item = T>,
    mut work: impl FnMut(&mut Context, T) -> Result<Value>,
) -> Result<Elements> {
    const BETWEEN_CHECKS: usize = 4096;
    let mut elements = Elements::default();
    let mut held = Vec::new();
    for input in inputs {
        cx.charge(STEPS_PER_ELEMENT)?;
        let value = work(cx, input)?;
        // One value of another type boxes all those before it.
        if elements.len() >= BETWEEN_CHECKS && ![Item::Any, value.item()].contains(&elements.item()) {
            cx.reserve::<Value>(elements.len())?;
            held.push(Footprint::new(elements.len() * size_of::<Value>()));
        }
        elements.push(value);
        if elements.len() % BETWEEN_CHECKS == 0 {
            let bytes = BETWEEN_CHECKS * (elements.bytes() / elements.len());
            cx.reserve::<u8>(bytes)?;
            held.push(Footprint::new(bytes));
        }
    }
    Ok(elements)
}

pub(crate) fn empty_array(element: &Type) -> Array {
    let elements = Elements::empty(element.item());
    let sample = (elements.item() == Item::Any).then(|| element.sample());
    Array::new(elements).with_sample(sample)
}
