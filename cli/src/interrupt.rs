//! Ctrl-C, as a request to stop cleanly.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};

use deferent::Engine;
use signal_hook::consts::{SIGINT, TERM_SIGNALS};
use signal_hook::flag;

/// What a shell reports for a process that Ctrl-C ended.
pub const STATUS: u8 = 130;

static IS_REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, any request to end the process cancels the engine's work.
pub fn cancel(engine: &mut Engine) {
    listen(engine, TERM_SIGNALS);
}

/// From now on, Ctrl-C cancels the engine's work.
pub fn cancel_on_ctrl_c(engine: &mut Engine) {
    listen(engine, &[SIGINT]);
}

fn listen(engine: &mut Engine, signals: &[i32]) {
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(|| {
        for &signal in signals {
            // A second request ends the process. If the handlers are refused, the first does.
            _ = flag::register_conditional_shutdown(signal, STATUS.into(), IS_REQUESTED.clone());
            _ = flag::register(signal, IS_REQUESTED.clone());
        }
    });
    engine.cancel_when(is_requested);
}

pub fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}

pub fn forget() {
    IS_REQUESTED.store(false, Ordering::Relaxed);
}
