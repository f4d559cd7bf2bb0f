//! Declaring the methods that change their receiver, and give it.

use deferent_core::{Builtin, Context, Library, Result, Value};

use super::access;
use super::sheet::Sheet;
use crate::classes::methods::method;

/// Declares a method that works on the object itself.
pub(super) fn command<'l>(
    library: &'l mut Library,
    name: &'static str,
    help: &'static str,
    run: impl Fn(&mut Context, &Value, &[Value]) -> Result<()> + Send + Sync + 'static,
) -> &'l mut Builtin {
    method(library, name, help, move |cx, this, arguments| run(cx, this, arguments).map(|()| this.clone()))
}

/// Declares a method that changes a copy of the elements, which then replaces them.
pub(super) fn edit<'l>(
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
