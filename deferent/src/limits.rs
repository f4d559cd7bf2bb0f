//! The bounds on what an expression may use.

use std::time::Duration;

use crate::error::named;
use crate::{Error, ErrorKind, Result};

/// The bounds on one evaluation. To pass one is an error of kind [`ErrorKind::Limit`],
/// after which the engine works as before.
///
/// ```
/// use deferent::{Engine, ErrorKind, Limits};
///
/// let mut engine = Engine::new();
/// engine.set_limits(Limits::default().with_memory(1 << 20));
/// assert_eq!(engine.eval("repeat(1000000, 1.0)").unwrap_err().kind(), ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits(pub(crate) deferent_core::Limits);

impl Limits {
    /// Sets the length of one expression, in bytes. The default is 64 MiB.
    #[must_use]
    pub fn with_source_size(self, source_size: usize) -> Self {
        Self(deferent_core::Limits { source_size, ..self.0 })
    }

    /// Sets how deep expressions and values may nest. The default is 500, and more than 2000 counts as 2000.
    #[must_use]
    pub fn with_nesting(self, nesting: usize) -> Self {
        Self(deferent_core::Limits { nesting, ..self.0 })
    }

    /// Sets how many function calls may be in progress. The default is 20,000.
    #[must_use]
    pub fn with_call_depth(self, call_depth: usize) -> Self {
        Self(deferent_core::Limits { call_depth, ..self.0 })
    }

    /// Sets the work of one evaluation. A step is roughly one operation on one number. The default is 10^9.
    #[must_use]
    pub fn with_steps(self, steps: u64) -> Self {
        Self(deferent_core::Limits { steps, ..self.0 })
    }

    /// Sets the bytes that the variables and one evaluation's values may take together. The default is 1 GiB.
    #[must_use]
    pub fn with_memory(self, memory: usize) -> Self {
        Self(deferent_core::Limits { memory, ..self.0 })
    }

    /// Sets how many bytes one result could take as text, with each number at its longest. The default is 512 MiB.
    #[must_use]
    pub fn with_output_size(self, output_size: usize) -> Self {
        Self(deferent_core::Limits { output_size, ..self.0 })
    }

    /// Sets how long one evaluation may take. By default only the steps bound that.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self(deferent_core::Limits { time: Some(time), ..self.0 })
    }

    /// Sets a limit by its name, which is its setter's without `with_`. `time` is in seconds, and infinity is
    /// as much as there can be.
    ///
    /// ```
    /// use deferent::Limits;
    /// assert_eq!(Limits::default().with("steps", 1e6)?, Limits::default().with_steps(1_000_000));
    /// # Ok::<(), deferent::Error>(())
    /// ```
    pub fn with(self, name: &str, amount: f64) -> Result<Self> {
        let (size, time) = (amount as usize, Duration::try_from_secs_f64(amount).ok());
        let choices = [
            ("source_size", self.with_source_size(size)),
            ("nesting", self.with_nesting(size)),
            ("call_depth", self.with_call_depth(size)),
            ("steps", self.with_steps(amount as u64)),
            ("memory", self.with_memory(size)),
            ("output_size", self.with_output_size(size)),
            ("time", Self(deferent_core::Limits { time, ..self.0 })),
        ];
        let chosen = named("limit", name, choices)?;
        if amount >= 0.0 {
            Ok(chosen)
        } else {
            Err(Error::new(
                ErrorKind::Value,
                format!("the limit `{name}` must be 0 or more, and {amount} is not"),
            ))
        }
    }
}
