//! Numeric formulas as typed SSA, and the back ends that run them on one row or on columns.
//!
//! A [`Builder`] makes a [`Kernel`]; [`RowCode`] and [`ColumnCode`] run it. Every operation is total,
//! and means what [`UnaryOp::apply`] and [`BinaryOp::apply`] say, bit for bit, in every back end.
//! Where a language would fail or warn, the kernel *gives up* the row and the caller redoes it.
//!
//! This crate is internal to Deferent, and its interface may change in any release.

mod backend;
mod blocks;
mod builder;
mod closures;
mod column;
mod column_code;
mod ir;
#[cfg_attr(all(target_arch = "x86_64", unix), path = "x86/mod.rs")]
#[cfg_attr(not(all(target_arch = "x86_64", unix)), path = "no_native.rs")]
mod native;
mod operations;
mod plan;
mod row_code;
mod schedule;
mod scratch;
mod semantics;
mod word;
mod zeroed;

pub use backend::Backend;
pub use builder::{Builder, Outside};
pub use column::{Column, ColumnMut};
pub use column_code::ColumnCode;
pub use deferent_numeric::elementary::{Function, Function2};
pub use ir::{BinaryOp, Input, Kernel, Op, Reg, Scalar, Type, UnaryOp};
pub use row_code::RowCode;
pub use zeroed::zeroed_column;
