//! The labelled parts of a record's or a union's type.

use std::collections::BTreeMap;
use std::ops::Deref;

use deferent_core::{Extent, Footprint, Label};

/// What a map takes before it has anything in it.
const BYTES_PER_MAP: usize = 512;
const BYTES_PER_FIELD: usize = 64;

/// A type, as far as the limits care.
pub trait Measured {
    /// Its size and depth, with every shared part counted each time that it occurs.
    fn extent(&self) -> Extent;
}

/// Types by label. They know their extent and count as memory, since one may hold another many times over.
#[derive(Clone, Debug)]
pub struct Fields<T> {
    types: BTreeMap<Label, T>,
    extent: Extent,
    footprint: Footprint,
}

impl<T: Measured> Fields<T> {
    pub fn extent(&self) -> Extent {
        self.extent
    }

    /// Adds a field, or gives it another type.
    pub fn set(&mut self, label: Label, ty: T) {
        let (label_bytes, extent) = (label.len(), Extent::around(0, [ty.extent()]));
        match self.types.insert(label, ty) {
            Some(old) => self.extent.bytes -= old.extent().bytes,
            None => {
                self.footprint.grow(BYTES_PER_FIELD);
                self.extent = self.extent.beside(Extent::flat(BYTES_PER_FIELD + label_bytes));
            }
        }
        self.extent = self.extent.beside(extent);
    }
}

/// Of two fields with one label, the later is kept.
impl<T: Measured> FromIterator<(Label, T)> for Fields<T> {
    fn from_iter<I: IntoIterator<Item = (Label, T)>>(fields: I) -> Self {
        let types: BTreeMap<Label, T> = fields.into_iter().collect();
        let own_bytes = BYTES_PER_MAP + types.len() * BYTES_PER_FIELD;
        let parts = types.iter().map(|(label, ty)| ty.extent().beside(Extent::flat(label.len())));
        Self { extent: Extent::around(own_bytes, parts), footprint: Footprint::new(own_bytes), types }
    }
}

impl<T> Deref for Fields<T> {
    type Target = BTreeMap<Label, T>;

    fn deref(&self) -> &Self::Target {
        &self.types
    }
}

impl<T: PartialEq> PartialEq for Fields<T> {
    fn eq(&self, other: &Self) -> bool {
        self.types == other.types
    }
}

impl<T: Eq> Eq for Fields<T> {}
