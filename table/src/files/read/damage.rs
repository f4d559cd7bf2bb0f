//! Errors in place of panics: the decoders of Parquet and Arrow may panic on damaged data.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use arrow_schema::ArrowError;
use deferent_core::text::io_error;
use deferent_core::{Error, ErrorKind, Result, excerpt};

pub type Decoded<T> = std::result::Result<T, ArrowError>;

thread_local!(static IS_DECODING: Cell<bool> = const { Cell::new(false) });

/// Runs a decoder on the input of this name.
pub fn contain<T>(name: &str, decode: impl FnOnce() -> Decoded<T>) -> Result<T> {
    quieten_decoders();
    IS_DECODING.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(decode));
    IS_DECODING.set(false);
    let damaged = || Error::new(ErrorKind::Io, format!("cannot read {name}: it is damaged or cut short"));
    outcome.map_err(|_| damaged())?.map_err(|error| match error {
        ArrowError::IoError(_, error) if !is_damage(&error) => io_error(name, &error),
        _ => damaged().with_help(format!("the decoder says: {}", excerpt(&error.to_string()))),
    })
}

/// A panic is reported before it is caught, and only the process's hook can prevent that. This one passes every
/// panic but a decoder's on to the hook that was there.
fn quieten_decoders() {
    static ONCE: Once = Once::new();
    // A panic that aborts must be seen, and a thread that is panicking may not change the hook.
    if cfg!(panic = "unwind") && !std::thread::panicking() {
        ONCE.call_once(|| {
            let report = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                if !IS_DECODING.get() {
                    report(panic)
                }
            }));
        });
    }
}

fn is_damage(error: &std::io::Error) -> bool {
    use std::io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
    matches!(error.kind(), InvalidData | InvalidInput | UnexpectedEof)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hosts_hook_hears_every_panic_but_a_decoders() {
        thread_local!(static HEARD: Cell<u32> = const { Cell::new(0) });
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            HEARD.set(HEARD.get() + 1);
            report(panic);
        }));

        let error = contain::<()>("in.arrow", || panic!("in a decoder")).unwrap_err();
        assert_eq!((error.message(), HEARD.get()), ("cannot read in.arrow: it is damaged or cut short", 0));
        assert!(panic::catch_unwind(|| panic!("in the host")).is_err());
        assert_eq!(HEARD.get(), 1);
    }
}
