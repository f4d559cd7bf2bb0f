//! Times Deferent beside its peers. `docs/performance.md` has the method and the figures.

mod columns;
mod contest;
mod dialect;
mod formula;
mod library;
mod model;
mod once;
mod peers;
mod programs;
mod scalar;
mod spice;

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use dialect::Dialect;
use formula::{Formula, read_list};

/// Times Deferent beside its peers, taking turns in one run.
///
/// A list has one expression a line, and a line that starts with `#` is a heading.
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
    Scalar { list: PathBuf },
    /// The arithmetic lines of a list in all four languages: one row a call, or over columns a, b and c
    Languages {
        list: PathBuf,
        #[arg(long)]
        rows: Option<usize>,
    },
    /// From text to a first result, beside rhai
    Once { list: PathBuf },
    /// From text to machine code, beside ExprTk's compiler
    Compile { list: PathBuf },
    /// Closures, folds, records, strings and recursion, beside rhai
    Programs,
    /// The whole process of `deferent eval 1+1`, beside /bin/true
    Start { command: PathBuf },
    /// A matrix product and an FFT, through the language and in the bare library
    Library,
    /// Loading and changing models of 10^4 and of 10^5 parameters
    Model,
    /// Loading a rawfile of a million points and evaluating on it, beside ngspice
    Spice,
    /// Print a list in another language
    Translate { dialect: Dialect, list: PathBuf },
}

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    let table = match arguments.benchmark {
        Benchmark::Scalar { list } => scalar::run(&read_list(&list)?)?,
        Benchmark::Languages { list, rows: None } => scalar::in_each_language(&read_list(&list)?)?,
        Benchmark::Languages { list, rows: Some(rows) } => {
            columns::in_each_language(&read_list(&list)?, rows)?
        }
        Benchmark::Once { list } => once::first_result(&read_list(&list)?)?,
        Benchmark::Compile { list } => once::compile(&read_list(&list)?)?,
        Benchmark::Programs => programs::run()?,
        Benchmark::Start { command } => once::start(&command)?,
        Benchmark::Library => library::run()?,
        Benchmark::Model => model::run()?,
        Benchmark::Spice => spice::run()?,
        Benchmark::Translate { dialect, list } => {
            return read_list(&list)?.iter().try_for_each(|line| {
                Formula::parse(line).map(|formula| println!("{}", dialect.write(&formula)))
            });
        }
    };
    println!("{}", if arguments.json { table.to_json() } else { table.to_string() });
    Ok(())
}
