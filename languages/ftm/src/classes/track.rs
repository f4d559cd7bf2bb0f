//! `track`: a sequence of events, with sequences of markers, bars and tempi beside it.

use deferent_core::{Context, Library, Result, Value};

use super::sequence;
use crate::object::{Class, Content, Instance, method};

pub(crate) static CLASS: Class = Class {
    name: "track",
    families: &["track", "sequence"],
    has_instance: Track::is,
    create,
    ..sequence::CLASS
};

type Track = Instance<Parts>;

/// A sequence for each of [`PARTS`].
#[derive(Debug, Default)]
struct Parts([Value; 4]);

impl Content for Parts {
    fn bytes(&self) -> usize {
        0
    }
}

/// Each part's method, help and example.
const PARTS: [(&str, &str, &str); 4] = [
    ("track.events", "The sequence of events.", "(((new track) events) size)"),
    ("track.markers", "The sequence of markers.", "(((new track) markers) size)"),
    ("track.metric", "The sequence of metres.", "(((new track) metric) size)"),
    ("track.tempo", "The sequence of tempi.", "(((new track) tempo) size)"),
];

fn create(cx: &mut Context, event_type: &[Value]) -> Result<Value> {
    let mut part = |event_type| (sequence::CLASS.create)(cx, event_type);
    let parts = Parts([part(event_type)?, part(&[])?, part(&[])?, part(&[])?]);
    Track::create(cx, parts)
}

/// `None` if `value` is no track.
pub(super) fn events(value: &Value) -> Option<Value> {
    value.downcast::<Track>().map(|track| track.read(|parts| parts.0[0].clone()))
}

pub(super) fn declare(library: &mut Library) {
    for (index, (name, help, example)) in PARTS.into_iter().enumerate() {
        method(library, name, help, move |_, track, _| {
            Ok(Track::of(track)?.read(|parts| parts.0[index].clone()))
        })
        .example(example, "0");
    }
}
