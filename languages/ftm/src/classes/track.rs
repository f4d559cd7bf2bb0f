//! `track`: a sequence of events, with sequences of markers, bars and tempi beside it.

use deferent_core::{Context, Library, Result, Value};

use super::methods::method;
use super::sequence::{self, Parts};
use crate::instance::Instance;
use crate::object::Class;

pub(super) static CLASS: Class =
    Class { name: "track", families: &["track", "sequence"], create, ..sequence::CLASS };

type Track = Instance<Parts>;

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
    CLASS.holding(cx, parts)
}

pub(super) fn declare(library: &mut Library) {
    for (index, (name, help, example)) in PARTS.into_iter().enumerate() {
        method(library, name, help, move |_, track, _| {
            Ok(Track::of(track)?.read(|parts| parts.0[index].clone()))
        })
        .example(example, "0");
    }
}
