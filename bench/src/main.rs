//! Times Deferent beside its peers. `docs/performance.md` has the method and the figures.

mod contest;
mod library;
mod model;
mod scalar;
mod spice;

use std::path::PathBuf;

use clap::{Parser, Subcommand};

/// Times Deferent beside its peers, taking turns in one run.
#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    benchmark: Benchmark,
    /// Print one JSON object: each engine's geometric mean, in nanoseconds
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Benchmark {
    /// Expressions over the doubles a, b, c, x, y, z and w, one row a call
    Scalar {
        /// One expression a line; a line that starts with `#` is a heading
        file: PathBuf,
    },
    /// A matrix product and an FFT, through the language and in the bare library
    Library,
    /// Loading and changing models of 10^4 and of 10^5 parameters
    Model,
    /// Loading a rawfile of a million points and evaluating on it, beside ngspice
    Spice,
}

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    let table = match arguments.benchmark {
        Benchmark::Scalar { file } => scalar::run(&file)?,
        Benchmark::Library => library::run()?,
        Benchmark::Model => model::run()?,
        Benchmark::Spice => spice::run()?,
    };
    println!("{}", if arguments.json { table.to_json() } else { table.to_string() });
    Ok(())
}
