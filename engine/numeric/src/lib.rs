//! Numerical algorithms: slices in, slices out.
//!
//! This crate is internal to Deferent, and its interface may change in any release.

pub mod complex;
pub mod elementary;
pub mod linear;
pub mod number;
pub mod signal;
pub mod statistics;
pub mod transform;
