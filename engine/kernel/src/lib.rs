//! Numeric formulas as typed SSA, and the back ends that run them on one row or on columns.
//!
//! A [`Builder`] makes a [`Kernel`]; [`RowCode`] and [`ColumnCode`] run it. Every operation is total,
//! and means what [`UnaryOp::apply`] and [`BinaryOp::apply`] say, bit for bit, in every back end.
//! Where a language would fail or warn, the kernel *gives up* the row and the caller redoes it.
//!
//! This crate is internal to Deferent, and its interface may change in any release.

mod backend;
mod builder;
mod column;
mod ir;
mod semantics;

pub use backend::{Backend, ColumnCode, RowCode, zeroed_column};
pub use builder::{Builder, Outside};
pub use column::{Column, ColumnMut};
pub use deferent_numeric::elementary::{Function, Function2};
pub use ir::{BinaryOp, Input, Kernel, Op, Reg, Scalar, Type, UnaryOp};
