//! The commands and their flags.

mod limits;
mod misuse;
mod negation;
mod options;
mod table;
mod words;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{CommandFactory, Parser, Subcommand};

use negation::{shield, unshielded};
pub use options::Options;
pub use table::Table;
pub use words::assignment;

/// Evaluates Ptolemy II, MWorks, SPICE and FTM expressions
///
/// With no command it is an interactive evaluator; or, without a terminal, it runs the statements on standard input.
#[derive(Parser)]
#[command(name = "deferent", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub options: Options,
}

impl Arguments {
    /// The process's own. If they are wrong, it says so and ends.
    pub fn read() -> Self {
        let mut words: Vec<OsString> = std::env::args_os().collect();
        shield(&mut words, Self::command);
        let arguments = Self::parse_from(words);
        if let Some(fault) = misuse::find(&arguments) {
            Self::command().error(clap::error::ErrorKind::ArgumentConflict, fault).exit();
        }
        arguments
    }
}

const EXAMPLES: &str = "\
Examples:
  deferent eval 'x = [1, 2; 3, 4]' 'inverse(x)'
  deferent eval --units cgs '(60 * mph).inUnitsOf(meter / second)'
  deferent eval --load filter.raw 'db(v(out))' --plot gain.svg
  deferent table sales.csv -e 'total = price * qty' --where 'total > 100' -o out.parquet
  deferent functions convolve

The exit status is 0, 1 for a fault in an expression or a file, and 2 for wrong usage.";

#[derive(Subcommand)]
pub enum Command {
    /// Evaluate each expression in turn, in one scope
    #[command(
        after_help = "Examples:\n  deferent eval 'r = 2.5' 'pi * r^2'\n  deferent eval --lang spice '1 / (2 * pi * 4.7k * 10n)'"
    )]
    Eval {
        /// An expression, or an assignment `name = expression`
        #[arg(value_name = "EXPR", required = true, value_parser = unshielded)]
        expressions: Vec<String>,
    },
    /// Run a file of statements, one to a line
    #[command(after_help = "Example:\n  deferent run --units cgs orbit.txt")]
    Run {
        /// The file, or `-` for standard input
        file: PathBuf,
    },
    /// Parse each expression, and each one in the loaded files, without evaluating any
    #[command(
        after_help = "Examples:\n  deferent check 'x = 3' '-x^2'\n  deferent check --load experiment.mwel"
    )]
    Check {
        /// An expression, or an assignment `name = expression`
        #[arg(value_name = "EXPR", value_parser = unshielded)]
        expressions: Vec<String>,
    },
    /// Add columns to a table, and filter its rows
    #[command(
        after_help = "Examples:\n  deferent table sales.csv -e 'total = price * qty' --where 'total > 100' -o out.parquet\n  deferent table log.jsonl.gz -e 'ms = col(\"time (s)\") * 1000' --select id,ms"
    )]
    Table(Table),
    /// Work with a Ptolemy II model (MoML)
    #[command(
        subcommand,
        after_help = "Examples:\n  deferent model params filter.xml --set rate=44100\n  deferent model run filter.xml --iterations 500 --plot run.svg"
    )]
    Model(ModelCommand),
    /// List the built-in functions and methods, or describe one
    Functions {
        /// The name of a function or a method
        name: Option<String>,
    },
    /// Print the script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(deferent completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  deferent manual | man -l -")]
    Manual,
}

#[derive(Subcommand)]
pub enum ModelCommand {
    /// List each parameter's value, or its error
    Params {
        /// The model
        file: PathBuf,
    },
    /// Run a single-rate dataflow model, and show each token that reaches a sink
    Run {
        /// The model
        file: PathBuf,
        /// Replace the top-level director's count; 0 is no limit
        #[arg(long, value_name = "N")]
        iterations: Option<u64>,
        /// Write CSV: path, channel, iteration and text
        #[arg(long)]
        csv: bool,
    },
}
