//! What all the boxes of an engine share.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use deferent_core::Context;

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

/// 1, 2, 3 and so on, for `unique`.
pub(crate) fn next_serial(cx: &Context) -> i64 {
    1 + cx.state::<Console>().map_or(0, |console| console.serials_given.fetch_add(1, Ordering::Relaxed))
}
