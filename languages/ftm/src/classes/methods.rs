//! Declaring a method, and the one that nearly every class has.

use deferent_core::{Builtin, Context, Effect, Kind, Library, Overload, Result, Value};

use crate::console;
use crate::dispatch::table_of;

/// Declares a method, such as `dict.size`. `run` gets the receiver and the arguments.
pub(super) fn method<'l>(
    library: &'l mut Library,
    name: &'static str,
    help: &'static str,
    run: impl Fn(&mut Context, &Value, &[Value]) -> Result<Value> + Send + Sync + 'static,
) -> &'l mut Builtin {
    let overload = Overload::new(&[Kind::ANY, Kind::Rest], Kind::ANY, move |cx, values| {
        run(cx, &values[0], &values[1..])
    });
    library.declare(name, help).add(overload).having(Effect::Impure)
}

/// The method `print`.
pub(super) fn print_rows(cx: &mut Context, object: &Value, _: &[Value]) -> Result<Value> {
    let table = table_of(cx, object)?;
    table.cells.chunks(table.columns.max(1)).try_for_each(|row| console::write_values(cx, row))?;
    Ok(object.clone())
}
