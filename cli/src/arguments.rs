//! The commands and their flags.

use std::convert::Infallible;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand};
use deferent::Language;

use crate::export::Export;
use crate::words::{assignment, positive, size};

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
    Table(crate::table::Arguments),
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

#[derive(Args)]
pub struct Options {
    /// The language of the expressions [default: that of a loaded file, or ptolemy]
    #[arg(long, global = true, value_parser = language())]
    pub lang: Option<Language>,
    /// First take in a file: a Ptolemy model, an MWorks experiment, a SPICE rawfile or a Max patch
    #[arg(long, global = true, value_name = "FILE")]
    pub load: Vec<PathBuf>,
    /// Define a variable; or, with a model, replace the text of a parameter
    #[arg(long, global = true, value_name = "NAME=EXPR", value_parser = assignment)]
    pub set: Vec<(String, String)>,
    /// Write to a file: a table, or SPICE results as .csv or .raw
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw the results, or a model's plotters, in an .svg or a .png file
    #[arg(long, global = true, value_name = "FILE", value_parser = crate::plot::file_name)]
    pub plot: Option<PathBuf>,
    /// Give no hints about the languages' traps
    #[arg(long, global = true)]
    pub quiet: bool,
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
    #[arg(long, global = true, value_name = "SYSTEM", help_heading = "Ptolemy")]
    pub units: Vec<String>,
    /// Evaluate inside this object of the loaded model, such as Filter.Gain
    #[arg(long, global = true, value_name = "PATH", help_heading = "Ptolemy")]
    pub at: Option<String>,
    /// Let py_eval and py_call run python3, and with it the experiment's Python files
    #[arg(long, global = true, help_heading = "MWorks")]
    pub allow_python: bool,
    /// The display's width and height, such as 52x32.5
    #[arg(long, global = true, value_name = "WxH", value_parser = size, help_heading = "MWorks")]
    pub display_size: Option<(f64, f64)>,
    /// The display's distance from the eye, in the unit of its size
    #[arg(long, global = true, value_name = "D", value_parser = positive, help_heading = "MWorks")]
    pub display_distance: Option<f64>,
    /// The display's frames in a second
    #[arg(long, global = true, value_name = "HZ", value_parser = positive, help_heading = "MWorks")]
    pub refresh_rate: Option<f64>,

    /// The next of $1, $2 and so on: a number or a symbol
    #[arg(long, global = true, value_name = "ATOM", allow_hyphen_values = true, help_heading = "FTM")]
    pub arg: Vec<String>,
    #[command(flatten)]
    pub bounds: crate::limits::Flags,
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
        if words.iter().any(|word| word.to_str().is_some_and(is_negation)) {
            shield(&mut words);
        }
        let arguments = Self::parse_from(words);
        if let Some(fault) = arguments.misuse() {
            Self::command().error(clap::error::ErrorKind::MissingRequiredArgument, fault).exit();
        }
        arguments
    }

    /// What clap cannot say of flags that may stand before or after the command.
    fn misuse(&self) -> Option<&'static str> {
        let Options { display_size, display_distance, load, output, .. } = &self.options;
        match &self.command {
            Some(Command::Check { expressions }) if expressions.is_empty() && load.is_empty() => {
                Some("`check` needs an expression or --load")
            }
            Some(Command::Model(_))
                if !load.is_empty() || crate::setup::language(&self.options) != Language::Ptolemy =>
            {
                Some("`model` takes neither --load nor another language")
            }
            Some(Command::Check { .. }) if self.options.at.is_some() => Some("--at does not go with `check`"),
            Some(Command::Check { .. }) if !self.options.set.is_empty() => {
                Some("--set does not go with `check`")
            }

            _ if load.len() > 1 && crate::setup::loads_model(&self.options) => {
                Some("only one model can be loaded")
            }
            Some(Command::Model(ModelCommand::Run { csv: true, .. })) if self.options.json => {
                Some("--csv and --json do not go together")
            }
            _ if self.options.bounds.sandbox && self.options.allow_python => {
                Some("--sandbox and --allow-python do not go together")
            }
            _ if self.options.at.is_some() && !crate::setup::loads_model(&self.options) => {
                Some("--at needs a model, from --load")
            }
            _ if display_size.is_some() != display_distance.is_some() => {
                Some("--display-size and --display-distance go together")
            }
            _ if self.options.plot.is_some()
                && !matches!(
                    self.command,
                    None | Some(
                        Command::Eval { .. } | Command::Run { .. } | Command::Model(ModelCommand::Run { .. })
                    )
                ) =>
            {
                Some("--plot goes with `eval`, `run` and `model run`")
            }
            Some(Command::Table(_)) => None,
            _ if output.as_ref().is_some_and(|file| Export::to(file.clone()).is_err()) => {
                Some("the name after -o must end in .csv or .raw")
            }
            _ if output.is_some() && crate::setup::language(&self.options) != Language::Spice => {
                Some("-o writes SPICE vectors, and needs --lang spice or a rawfile")
            }
            Some(Command::Check { .. } | Command::Functions { .. }) if output.is_some() => {
                Some("-o goes with `eval` and `run`")
            }
            _ if output.as_ref().is_some_and(|own| load.iter().any(|file| is_same_file(own, file))) => {
                Some("-o would replace a file that --load reads")
            }
            _ => None,
        }
    }
}

fn is_same_file(a: &std::path::Path, b: &std::path::Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

fn is_negation(word: &str) -> bool {
    word.starts_with('-') && !word.starts_with("--") && !["-h", "-o"].contains(&word)
}

fn shield(words: &mut [OsString]) {
    let grammar = Arguments::command();
    let command = words.iter().position(|word| grammar.find_subcommand(word).is_some());
    let Some(command) = command.filter(|&at| words[at] == "eval" || words[at] == "check") else { return };
    for position in command + 1..words.len() {
        let is_value = words[position - 1].to_str().is_some_and(|flag| takes_value(&grammar, flag));
        if let Some(word) = words[position].to_str().filter(|word| is_negation(word) && !is_value) {
            words[position] = format!("{SHIELD}{word}").into();
        }
    }
}

fn takes_value(grammar: &clap::Command, flag: &str) -> bool {
    let is_flag = |known: &clap::Arg| {
        known.get_long().is_some_and(|long| flag == format!("--{long}"))
            || known.get_short().is_some_and(|short| flag == format!("-{short}"))
    };
    grammar.get_arguments().any(|known| is_flag(known) && known.get_action().takes_values())
}

fn unshielded(word: &str) -> Result<String, Infallible> {
    Ok(word.trim_start_matches(SHIELD).to_owned())
}
