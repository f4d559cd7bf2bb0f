//! What all the boxes of an engine share.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use deferent_core::{Context, Result, Value};

use crate::object::Mutable;
use crate::print::print;

type Sink = dyn Fn(&str) + Send + Sync;

/// Where `print` and `info` write.
#[derive(Clone, Default)]
pub struct Console {
    /// Gets each line. Without it, lines are dropped.
    pub sink: Option<Arc<Sink>>,
    serials_given: Arc<AtomicI64>,
}

pub(crate) fn write(cx: &Context, line: &str) {
    if let Some(sink) = cx.state::<Console>().and_then(|console| console.sink.as_ref()) {
        sink(line);
    }
}

/// Writes values on one line.
pub(crate) fn write_values(cx: &mut Context, values: &[Value]) -> Result<()> {
    const STEPS_PER_LINE: usize = 200;
    let mut line = String::new();
    for value in values {
        // An object prints as its class alone.
        if value.downcast::<Mutable>().is_none() {
            cx.charge_for_printing(value)?;
        }
        line.push_str(if line.is_empty() { "" } else { " " });
        print(value, &mut line);
        cx.reserve::<u8>(line.len())?;
    }
    cx.charge(STEPS_PER_LINE).map(|()| write(cx, &line))
}

/// 1, 2, 3 and so on, for `unique`.
pub(crate) fn next_serial(cx: &Context) -> i64 {
    1 + cx.state::<Console>().map_or(0, |console| console.serials_given.fetch_add(1, Ordering::Relaxed))
}
