//! `fmat` and `fvec`. Every `fvec` is a view of an `fmat`, which may be its own.
//!
//! A method that works on all the elements takes a copy and writes it back, so its operands may overlap its receiver.

mod access;
mod arguments;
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

use deferent_core::{Builtin, Context, Library, Result, Value};

pub(crate) use self::elementwise::arithmetic;
pub(super) use self::{fmat::FMAT, fvec::FVEC};
use self::{
    sheet::{Fmat, Sheet},
    view::Fvec,
};
use crate::object::method;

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
    order::declare_fmat(library);
    complex::declare(library);
}

pub(super) fn declare_fvec(library: &mut Library) {
    fvec::declare(library);
}

/// Whether this is an `fmat` or an `fvec`.
pub(crate) fn is_floats(value: &Value) -> bool {
    Fmat::is(value) || Fvec::is(value)
}

/// Declares a method that returns its receiver.
fn command<'l>(
    library: &'l mut Library,
    name: &'static str,
    help: &'static str,
    run: impl Fn(&mut Context, &Value, &[Value]) -> Result<()> + Send + Sync + 'static,
) -> &'l mut Builtin {
    method(library, name, help, move |cx, this, arguments| run(cx, this, arguments).map(|()| this.clone()))
}

/// Declares a method that changes a copy of the elements, which then replaces them.
fn edit<'l>(
    library: &'l mut Library,
    name: &'static str,
    help: &'static str,
    run: impl Fn(&mut Context, &mut Sheet, &[Value]) -> Result<()> + Send + Sync + 'static,
) -> &'l mut Builtin {
    command(library, name, help, move |cx, this, arguments| {
        let mut sheet = access::copy(cx, this)?;
        run(cx, &mut sheet, arguments)?;
        access::store(this, sheet)
    })
}

/// An object's refusal is only a warning.
fn decline(cx: &mut Context, reason: &str) -> Result<()> {
    cx.warn(deferent_core::Error::bad_value(reason.to_owned()));
    Ok(())
}

fn float(x: f32) -> Value {
    Value::Double(x.into())
}
