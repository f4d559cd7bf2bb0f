//! The public interface, as a host uses it.

mod built_ins;
mod engine;
mod extremes;
mod ftm;
mod hints;
mod large_arrays;
mod limits;
mod messages;
mod models;
mod mworks;
mod program;
mod spice;
#[cfg(feature = "table")]
mod tables;

fn text(source: &str) -> String {
    deferent::eval(source).unwrap().to_string()
}
