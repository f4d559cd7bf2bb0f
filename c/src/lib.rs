//! The C interface of Deferent. `include/deferent.h` is generated from this crate, comments and all.
//!
//! The rules that open the header (see `cbindgen.toml`) are the safety contract of every exported function.
//! A handle arrives as an `Option` of a reference or a box. All other pointers go through `boundary`.

#![allow(unsafe_code, reason = "C passes raw pointers, and needs unmangled names")]

mod boundary;

// The header follows this order.
mod engine;
mod program;
mod value;
mod value_read;

mod callback;
mod error;

use std::ffi::c_char;

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn deferent_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
