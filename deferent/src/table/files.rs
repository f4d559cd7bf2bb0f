//! Files of rows, in and out.

use std::fmt;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use deferent_table::files::{self as inner, Destination, Origin, ReadOptions, Transfer, WriteOptions};

use super::patient::Patient;
use super::{Formulas, Summary};
use crate::error::named;
use crate::{Error, ErrorKind, Result};

impl Formulas {
    /// Reads rows, runs the formulas and writes the output, in bounded memory. A file appears whole or not at all,
    /// and may be the input. [`Engine::on_warning`](crate::Engine::on_warning) hears what was assumed about the input.
    pub fn convert(&self, input: Input, output: Output) -> Result<Summary> {
        let (grants, on_warning) = (self.world.grants.clone(), self.world.on_warning.clone());
        let origin = match input.origin {
            Origin::File(path) if path.is_file() || !path.exists() || path.is_dir() => Origin::File(path),
            Origin::File(path) => Origin::Stream(
                path.display().to_string(),
                Box::new(Patient::new(grants, || std::fs::File::open(path))),
            ),
            Origin::Stream(name, reader) => {
                Origin::Stream(name, Box::new(Patient::new(grants, || Ok(reader))))
            }
        };
        let notify = move |text| {
            on_warning
                .iter()
                .for_each(|hear| hear(Error::new(ErrorKind::Io, String::clone(&text)).into_warning()))
        };
        let transfer = Transfer {
            origin: (origin, input.options),
            destination: (output.destination, output.options),
            notify: Arc::new(notify),
            progress: &|rows, part| input.on_progress.iter().for_each(|hear| hear(rows, part)),
        };
        let env = self.environment();
        let outcome = inner::convert(env, &self.job, transfer);
        // A read that was cancelled fails as any other does.
        self.conclude(
            outcome.map_err(
                |error| if env.host.is_cancelled() { deferent_core::Error::cancelled() } else { error },
            ),
        )
    }
}

/// A format of files of rows. It parses from `csv`, `tsv`, `parquet`, `arrow` or `jsonl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Comma-separated values. An input may have another delimiter.
    Csv,
    /// Tab-separated values.
    Tsv,
    /// Apache Parquet.
    Parquet,
    /// Arrow IPC, as a file or as a stream.
    Arrow,
    /// One JSON object on each line.
    JsonLines,
}

impl Format {
    fn inner(self) -> inner::Format {
        match self {
            Self::Csv => inner::Format::Csv,
            Self::Tsv => inner::Format::Tsv,
            Self::Parquet => inner::Format::Parquet,
            Self::Arrow => inner::Format::Arrow,
            Self::JsonLines => inner::Format::JsonLines,
        }
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        use Format::*;
        named(
            "format",
            name,
            [("csv", Csv), ("tsv", Tsv), ("parquet", Parquet), ("arrow", Arrow), ("jsonl", JsonLines)],
        )
    }
}

type ProgressHandler = dyn Fn(u64, Option<f64>) + Send + Sync;

/// Where rows come from. Whatever is not set is worked out from the input itself.
pub struct Input {
    origin: Origin,
    options: ReadOptions,
    on_progress: Option<Box<ProgressHandler>>,
}

impl Input {
    /// A file, which may be compressed with gzip.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { origin: Origin::File(path.into()), options: ReadOptions::default(), on_progress: None }
    }

    /// A stream. `name` is what errors call it.
    pub fn stream(name: &str, reader: impl Read + Send + 'static) -> Self {
        Self { origin: Origin::Stream(name.to_owned(), Box::new(reader)), ..Self::file("") }
    }

    /// Sets the format.
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.options.format = Some(format.inner());
        self
    }

    /// Sets the ASCII character between the cells of CSV.
    #[must_use]
    pub fn with_delimiter(mut self, delimiter: u8) -> Self {
        self.options.delimiter = Some(delimiter);
        self
    }

    /// Says whether numbers in CSV have a decimal comma, or a point. The other may then group thousands.
    #[must_use]
    pub fn with_decimal_comma(mut self, is_comma: bool) -> Self {
        self.options.decimal = Some(if is_comma { b',' } else { b'.' });
        self
    }

    /// Sets the encoding of text, such as `windows-1252`.
    #[must_use]
    pub fn with_encoding(mut self, label: &str) -> Self {
        self.options.encoding = Some(label.to_owned());
        self
    }

    /// Sets the line of the header of CSV, counted from 1. With 0 there is none, and the columns are `column1` and so on.
    #[must_use]
    pub fn with_header_line(mut self, line: usize) -> Self {
        self.options.header_line = Some(line);
        self
    }

    /// Has `handler` told now and then how many rows have been read, and what part of the input that is, if known.
    #[must_use]
    pub fn on_progress(self, handler: impl Fn(u64, Option<f64>) + Send + Sync + 'static) -> Self {
        Self { on_progress: Some(Box::new(handler)), ..self }
    }
}

/// Where rows go.
pub struct Output {
    destination: Destination,
    options: WriteOptions,
}

impl Output {
    /// A file, in the format that its name tells. It is compressed if that ends in `.gz`.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { destination: Destination::File(path.into()), options: WriteOptions::default() }
    }

    /// A stream, of CSV unless another format is set. If it is a pipe that gets closed, the run is cancelled.
    pub fn stream(writer: impl Write + Send + 'static) -> Self {
        Self { destination: Destination::Stream(Box::new(writer)), options: WriteOptions::default() }
    }

    /// Sets the format.
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.options.format = Some(format.inner());
        self
    }

    /// Says whether to leave as they are the CSV cells that a spreadsheet would run as formulas.
    #[must_use]
    pub fn with_raw_text(mut self, is_raw: bool) -> Self {
        self.options.raw_text = is_raw;
        self
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Input").finish_non_exhaustive()
    }
}

impl fmt::Debug for Output {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Output").finish_non_exhaustive()
    }
}
