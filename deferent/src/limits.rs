//! The bounds on what an expression may use.

/// The bounds on one evaluation. To pass one is an error of kind [`ErrorKind::Limit`](crate::ErrorKind::Limit),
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
    pub fn with_time(self, time: std::time::Duration) -> Self {
        Self(deferent_core::Limits { time: Some(time), ..self.0 })
    }
}
