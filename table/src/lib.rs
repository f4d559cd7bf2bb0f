//! Formulas over rows: Arrow record batches in memory; CSV, Parquet, Arrow IPC and JSON Lines outside.
//!
//! This crate is internal to Deferent, and its interface may change in any release.

mod batch;
mod cells;
mod column_type;
mod conversion;
mod fault;
#[cfg(feature = "files")]
pub mod files;
mod formula;
mod fused;
mod job;
mod memory;
mod pipeline;
mod plan;
mod results;
mod source;
mod turns;

pub use column_type::ColumnType;
use fault::Fault;
pub use job::{Environment, Job, OnError, Summary};
pub use memory::{apply, concatenate, output_schema};
