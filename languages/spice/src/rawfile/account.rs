//! What reading a file may cost.

use deferent_core::{Context, Error, Result};

/// All that reading needs of an evaluation: its limits, and a place for warnings.
pub(super) trait Account {
    fn charge(&mut self, steps: usize) -> Result<()>;
    fn reserve(&self, bytes: usize) -> Result<()>;
    fn warn(&mut self, warning: Error);
}

impl Account for Context<'_> {
    fn charge(&mut self, steps: usize) -> Result<()> {
        Context::charge(self, steps)
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        Context::reserve::<u8>(self, bytes)
    }

    fn warn(&mut self, warning: Error) {
        Context::warn(self, warning);
    }
}

/// Holds the reading of one file to the limits.
pub(super) struct Allowance<'a> {
    pub account: &'a mut dyn Account,
    kept: usize,
}

impl<'a> Allowance<'a> {
    pub fn new(account: &'a mut dyn Account) -> Self {
        Self { account, kept: 0 }
    }

    /// Checks that there is room for `bytes` more of what the headers say.
    pub fn keep(&mut self, bytes: usize) -> Result<()> {
        self.kept = self.kept.saturating_add(bytes);
        self.account.reserve(self.kept)
    }

    /// Charges for a search through `bytes`.
    pub fn charge_for_bytes(&mut self, bytes: u64) -> Result<()> {
        const BYTES_PER_STEP: u64 = 64;
        self.account.charge(1 + (bytes / BYTES_PER_STEP) as usize)
    }
}
