//! The flags of `deferent table`, and what they describe.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use deferent::Engine;
use deferent::table::{ColumnType, Format, Formulas, Input, OnError, Output};

use super::words::{assignment, named};

#[derive(Args)]
pub struct Table {
    /// A CSV, TSV, Parquet, Arrow or JSON Lines file, perhaps with gzip; `-` is standard input
    input: PathBuf,
    /// Add a column, or replace one. Later formulas see it
    #[arg(short = 'e', long = "formula", value_name = "NAME = EXPR", value_parser = assignment, allow_hyphen_values = true)]
    pub formulas: Vec<(String, String)>,
    /// Keep only the rows where this holds
    #[arg(long = "where", value_name = "EXPR", allow_hyphen_values = true)]
    pub filter: Option<String>,
    /// Write only these columns, in this order
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    select: Vec<String>,
    /// Give a column or a formula a type: double, long, int, boolean or string
    #[arg(long = "type", value_name = "NAME=TYPE", value_parser = typed)]
    types: Vec<(String, ColumnType)>,
    /// What a failing row does: stop, nil or skip
    #[arg(long, value_name = "CHOICE", default_value = "stop", value_parser = named::<OnError>)]
    pub on_error: OnError,
    /// How many threads work [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// The format of the input: csv, tsv, parquet, arrow or jsonl [default: as it looks]
    #[arg(long, value_name = "FORMAT", value_parser = named::<Format>)]
    from: Option<Format>,
    /// The format of the output [default: as -o is named, or csv]
    #[arg(long, value_name = "FORMAT", value_parser = named::<Format>)]
    to: Option<Format>,
    /// The character between the input's cells, or `tab`
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// The input's decimal mark
    #[arg(long, value_name = "MARK", value_parser = [".", ","])]
    decimal: Option<String>,
    /// The input's encoding, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The line of the input's header; 0 if it has none
    #[arg(long, value_name = "N")]
    header_line: Option<usize>,
    /// Write as they are the cells that a spreadsheet would run as formulas
    #[arg(long)]
    raw_text: bool,
}

fn typed(word: &str) -> Result<(String, ColumnType), String> {
    let (name, ty) = word.rsplit_once('=').ok_or("it must look like name=long")?;
    Ok((name.trim().to_owned(), named(ty.trim())?))
}

fn delimiter(word: &str) -> Result<u8, &'static str> {
    match word.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("it must be one ASCII character, and no quote"),
    }
}

/// Applies `set` if there is a value for it.
fn maybe<T, V>(thing: T, value: Option<V>, set: impl FnOnce(T, V) -> T) -> T {
    if let Some(value) = value { set(thing, value) } else { thing }
}

impl Table {
    pub fn formulas(&self, engine: &Engine) -> Formulas {
        let formulas = Formulas::new(engine).on_error(self.on_error).with_threads(self.threads.unwrap_or(0));
        let formulas = self
            .formulas
            .iter()
            .fold(formulas, |formulas, (name, source)| formulas.with(name, source.trim()));
        let formulas = self.types.iter().fold(formulas, |formulas, (name, ty)| formulas.with_type(name, *ty));
        let names: Vec<&str> = self.select.iter().map(|name| name.trim()).collect();
        let formulas = maybe(formulas, (!names.is_empty()).then_some(&names[..]), Formulas::select);
        maybe(formulas, self.filter.as_deref(), Formulas::filter)
    }

    pub fn input(&self) -> Input {
        let input = if self.input == Path::new("-") {
            Input::stream("standard input", io::stdin())
        } else {
            Input::file(&self.input)
        };
        let input = maybe(input, self.from, Input::with_format);
        let input = maybe(input, self.delimiter, Input::with_delimiter);
        let input = maybe(input, self.decimal.as_ref().map(|mark| mark == ","), Input::with_decimal_comma);
        let input = maybe(input, self.encoding.as_deref(), Input::with_encoding);
        maybe(input, self.header_line, Input::with_header_line)
    }

    pub fn output(&self, file: Option<&Path>, is_json: bool) -> Output {
        let output =
            file.map_or_else(|| Output::stream(io::stdout()), Output::file).with_raw_text(self.raw_text);
        maybe(
            output,
            self.to.or((is_json && file.is_none()).then_some(Format::JsonLines)),
            Output::with_format,
        )
    }
}
