//! What is wrong with one row.

use deferent_core::Error;

/// An error that spoils one row, and no other.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The row, counted from 0 in its batch.
    pub row: usize,
    /// The cause. It does not say which row.
    pub error: Error,
}
