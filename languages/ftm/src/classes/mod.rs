//! The classes.

mod adopt;
pub(crate) mod bpf;
mod cells;
mod dict;
pub(crate) mod expr;
pub(crate) mod floats;
mod mat;
mod midi;
mod scoob;
mod sequence;
mod stored;
mod track;
mod tuple;

use std::sync::LazyLock;

use deferent_core::Library;

pub(crate) use adopt::adopt;

use crate::object::Class;

pub(crate) static CLASSES: [&Class; 11] = [
    &floats::FMAT,
    &floats::FVEC,
    &expr::EXPR,
    &tuple::CLASS,
    &mat::CLASS,
    &dict::CLASS,
    &bpf::CLASS,
    &sequence::CLASS,
    &track::CLASS,
    &scoob::CLASS,
    &midi::CLASS,
];

/// The methods of all classes, each named as `family.method`.
pub(crate) fn methods() -> &'static Library {
    static METHODS: LazyLock<Library> = LazyLock::new(|| {
        Library::of(&[
            ("Methods of fmat and fvec", floats::declare_shared),
            ("Methods of fmat", floats::declare_fmat),
            ("Methods of fvec", floats::declare_fvec),
            ("Methods of tuple", tuple::declare),
            ("Methods of mat", mat::declare),
            ("Methods of dict", dict::declare),
            ("Methods of expr", expr::declare),
            ("Methods of bpf", bpf::declare),
            ("Methods of sequence and track", sequence::declare),
            ("Methods of track", track::declare),
            ("Methods of scoob", scoob::declare),
            ("Methods of midi", midi::declare),
        ])
    });
    &METHODS
}
