//! The classes.

mod adopt;
mod bpf;
mod cells;
mod dict;
mod entries;
mod expr;
pub(crate) mod floats;
mod grid;
mod key;
mod mat;
mod methods;
mod midi;
mod scoob;
mod sequence;
mod track;
mod tuple;
mod weight;

use std::sync::LazyLock;

use deferent_core::{Error, ErrorKind, Library, Result, excerpt};

pub(crate) use adopt::adopt;

use crate::object::Class;

pub(crate) static CLASSES: [&Class; 11] = [
    &floats::FMAT,
    &floats::FVEC,
    &expr::CLASS,
    &crate::tuple::CLASS,
    &mat::CLASS,
    &dict::CLASS,
    &bpf::CLASS,
    &sequence::CLASS,
    &track::CLASS,
    &scoob::CLASS,
    &midi::CLASS,
];

pub(crate) fn class_named(name: &str) -> Result<&'static Class> {
    CLASSES.iter().copied().find(|class| class.name == name).ok_or_else(|| {
        Error::new(ErrorKind::Name, format!("unknown class `{}`", excerpt(name)))
            .suggesting(name, CLASSES.iter().map(|class| class.name))
    })
}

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
