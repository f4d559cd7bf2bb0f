//! Timers: variables that say whether the clock has reached their expiry.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use deferent_core::{Context, Error, Extent, Live, Object, Result, Session, Value};

/// The expiry, in microseconds on the host's clock.
#[derive(Debug)]
pub(crate) struct Timer(AtomicI64);

impl Timer {
    /// A timer that was never started, and so counts as expired.
    pub fn unstarted() -> Value {
        Value::object(Self(i64::MIN.into()))
    }
}

impl Live for Timer {
    fn read(&self, cx: &mut Context) -> Result<Value> {
        Ok((cx.host.clock() >= self.0.load(Ordering::Relaxed)).into())
    }
}

impl Object for Timer {
    fn extent(&self) -> Extent {
        Extent::default()
    }

    fn as_live(self: Arc<Self>) -> Option<Arc<dyn Live>> {
        Some(self)
    }
}

/// Starts the timer of this name, and makes it if there is none.
pub fn start_timer(session: &mut Session, name: &str, microseconds: i64) -> Result<()> {
    let (variable, now) =
        session.evaluate(|cx| (cx.scope.variable(name).unwrap_or_else(Timer::unstarted), cx.host.clock()));
    let timer = variable
        .downcast::<Timer>()
        .ok_or_else(|| Error::wrong_type(format!("`{name}` is a variable, and not a timer")))?;
    if microseconds <= 0 {
        session.warnings.push(Error::bad_value(format!(
            "the timer's duration is {microseconds}, so it has expired at once"
        )));
    }
    timer.0.store(now.saturating_add(microseconds), Ordering::Relaxed);
    session.variables().set(name.into(), variable);
    Ok(())
}
