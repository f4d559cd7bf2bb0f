//! One suite for every back end, on one row and on columns, against `Kernel::interpret`.

mod check;
mod interface;
mod large;
mod operations;
mod random;
