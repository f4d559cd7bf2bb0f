//! The flags that every command takes.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use deferent::Language;

use super::limits;
use super::words::{assignment, picture, positive, size};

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
    #[arg(long, global = true, value_name = "FILE", value_parser = picture)]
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
    pub bounds: limits::Flags,
}

impl Options {
    /// The language that is given, or else that of the first loaded file that has one.
    pub fn language(&self) -> Language {
        self.lang.or_else(|| self.load.iter().find_map(Language::of_file)).unwrap_or_default()
    }

    pub fn loads_model(&self) -> bool {
        self.language() == Language::Ptolemy && !self.load.is_empty()
    }
}

fn language() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name()))
        .try_map(|name| name.parse())
}
