//! The commands and their flags.

use std::convert::Infallible;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use deferent::Language;

/// Evaluates expressions. With no command, it runs the statements on standard input.
#[derive(Parser)]
#[command(name = "deferent", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub options: Options,
}

const EXAMPLES: &str = "\
Examples:
  deferent eval 'x = [1, 2; 3, 4]' 'inverse(x)'
  deferent eval --units cgs '(60 * mph).inUnitsOf(meter / second)'
  deferent functions convolve

The exit status is 0, 1 for a fault in an expression or a file, and 2 for wrong usage.";

#[derive(Subcommand)]
pub enum Command {
    /// Evaluate each expression in turn, in one scope
    Eval {
        /// An expression, or an assignment `name = expression`
        #[arg(value_name = "EXPR", required = true, value_parser = unshielded)]
        expressions: Vec<String>,
    },
    /// Run a file of statements, one to a line
    Run {
        /// The file, or `-` for standard input
        file: PathBuf,
    },
    /// Parse each expression and show its type, without evaluating it
    Check {
        /// An expression, or an assignment `name = expression`
        #[arg(value_name = "EXPR", required = true, value_parser = unshielded)]
        expressions: Vec<String>,
    },
    /// List the built-in functions and methods, or describe one
    Functions {
        /// The name of a function or a method
        name: Option<String>,
    },
}

#[derive(Args)]
pub struct Options {
    /// The language of the expressions
    #[arg(long, global = true, default_value_t, value_parser = language())]
    pub lang: Language,
    /// Write one JSON object for each result or error
    #[arg(long, global = true)]
    pub json: bool,
    /// Go on to the next expression after an error
    #[arg(long, global = true)]
    pub keep_going: bool,
    /// Make random draws repeatable
    #[arg(long, global = true, value_name = "N")]
    pub seed: Option<u64>,
    /// Define a unit system: basic, cgs, electronic, or a file of your own
    #[arg(long, global = true, value_name = "SYSTEM")]
    pub units: Vec<String>,
}

fn language() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name()))
        .try_map(|name| name.parse())
}

/// Put in front of an expression such as `-x^2`, so that it is not taken for flags. No argument can hold it.
const SHIELD: char = '\0';

impl Arguments {
    pub fn read() -> Self {
        let mut words: Vec<OsString> = std::env::args_os().collect();
        let command = words.iter().position(|word| word == "eval" || word == "check").unwrap_or(words.len());
        for position in command + 1..words.len() {
            let is_value = ["--lang", "--seed", "--units"].iter().any(|flag| words[position - 1] == *flag);
            let is_negation =
                |word: &&str| word.starts_with('-') && !word.starts_with("--") && *word != "-h" && !is_value;
            if let Some(word) = words[position].to_str().filter(is_negation) {
                words[position] = format!("{SHIELD}{word}").into();
            }
        }
        Self::parse_from(words)
    }
}

fn unshielded(word: &str) -> Result<String, Infallible> {
    Ok(word.trim_start_matches(SHIELD).to_owned())
}
