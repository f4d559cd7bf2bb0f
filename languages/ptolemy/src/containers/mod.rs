//! The making of arrays and matrices.

mod make;
mod range;

pub(crate) use make::{append, array_of, matrix_of, to_array};
pub(crate) use range::{ranges, sequence, sequence_length};
