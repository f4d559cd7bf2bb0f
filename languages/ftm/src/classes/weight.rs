//! What the values in a container count for against the limits.

use deferent_core::{Context, Result, Value};

use crate::instance::make_room;

/// The bytes that values hold beyond their own slots.
pub(super) fn weight<'v>(values: impl IntoIterator<Item = &'v Value>) -> usize {
    values.into_iter().fold(0, |sum, value| sum.saturating_add(value.extent().bytes))
}

/// Checks that these values can be stored.
pub(super) fn admit(cx: &mut Context, values: &[Value]) -> Result<()> {
    make_room::<Value>(cx, values.len().saturating_add(weight(values) / size_of::<Value>()))
}

/// Charges for comparing or hashing values that take this many bytes.
pub(super) fn charge_for_bytes(cx: &mut Context, bytes: usize) -> Result<()> {
    cx.charge(bytes / size_of::<Value>())
}
