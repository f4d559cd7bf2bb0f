//! The ways of reading and writing text that several languages share. None of them knows a value.

pub mod csv;
pub mod list;
pub mod printf;
pub mod text;
pub mod xml;
