//! `fmat` and `fvec`. Every `fvec` is a view of an `fmat`, which may be its own.
//!
//! A method that works on all the elements takes a copy and writes it back, so its operands may overlap its receiver.

mod access;
mod arguments;
mod commands;
mod complex;
mod elementwise;
mod filling;
mod fmat;
mod fvec;
mod order;
mod reductions;
mod shape;
mod sheet;
mod view;

use deferent_core::Library;

pub(crate) use self::{elementwise::arithmetic, view::is_floats};
pub(super) use self::{fmat::FMAT, fvec::FVEC};

/// Methods that both have, under the prefix `floats.`
pub(super) fn declare_shared(library: &mut Library) {
    elementwise::declare(library);
    filling::declare(library);
    order::declare(library);
    reductions::declare(library);
}

pub(super) fn declare_fmat(library: &mut Library) {
    shape::declare(library);
    fmat::declare(library);
    fvec::declare_fmat(library);
    order::declare_fmat(library);
    complex::declare(library);
}

pub(super) fn declare_fvec(library: &mut Library) {
    fvec::declare(library);
}
