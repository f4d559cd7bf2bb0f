//! When two values are the same.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use deferent_core::{Value, with_stack};

/// A value that compares by type and content, or by identity if it is a mutable object.
#[derive(Clone, Debug)]
pub(super) struct Key(pub Value);

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        same(&self.0, &other.0)
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Value::Long(n) => n.hash(state),
            Value::Double(x) => bits(*x).hash(state),
            Value::Text(text) => str::hash(text, state),
            Value::Array(elements) => {
                elements.len().hash(state);
                with_stack(|| elements.iter().for_each(|element| Self(element).hash(state)));
            }
            Value::Object(object) => Arc::as_ptr(object).addr().hash(state),
            _ => {}
        }
    }
}

/// The same for both zeros, and for every NaN, so that any key can be found again.
fn bits(x: f64) -> u64 {
    if x.is_nan() { u64::MAX } else { (x + 0.0).to_bits() }
}

pub(super) fn same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Long(a), Value::Long(b)) => a == b,
        (Value::Double(a), Value::Double(b)) => bits(*a) == bits(*b),
        (Value::Text(a), Value::Text(b)) => **a == **b,
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && with_stack(|| a.iter().zip(b.iter()).all(|(a, b)| same(&a, &b)))
        }
        (Value::Object(a), Value::Object(b)) => Arc::ptr_eq(a, b),
        _ => false,
    }
}
