//! Numerical algorithms: slices in, slices out.
//!
//! This crate is internal to Deferent, and its interface may change in any release.

pub mod elementary;
