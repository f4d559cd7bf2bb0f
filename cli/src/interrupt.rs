//! Ctrl-C, as a request to stop cleanly.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use deferent::Engine;
use signal_hook::consts::TERM_SIGNALS;
use signal_hook::flag;

/// What a shell reports for a process that Ctrl-C ended.
pub const STATUS: u8 = 130;

static IS_REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let is_requested = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS {
        // A second request ends the process. If either handler is refused, the first does.
        _ = flag::register_conditional_shutdown(signal, STATUS.into(), is_requested.clone());
        _ = flag::register(signal, is_requested.clone());
    }
    is_requested
});

/// From now on, Ctrl-C cancels the engine's work.
pub fn cancel(engine: &mut Engine) {
    LazyLock::force(&IS_REQUESTED);
    engine.cancel_when(is_requested);
}

pub fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}
