//! Writing rows: any thread encodes a batch, and one thread puts the batches out in order.

mod arrow;
mod cells;
mod csv;
mod dictionaries;
mod draft;
mod json;
mod output;
mod parquet;
mod types;

use std::io::Write;
use std::path::{Path, PathBuf};

use arrow_array::RecordBatch;
use arrow_schema::{ArrowError, SchemaRef};
use deferent_core::{Error, Result};

pub use self::draft::write_whole;
use self::output::{Output, Packed};
use super::Format;
use super::format::is_gzip;

/// Where rows go.
pub enum Destination {
    /// A file, which appears whole or not at all. It is compressed if its name ends in `.gz`.
    File(PathBuf),
    /// A stream, which gets the rows as they are ready.
    Stream(Box<dyn Write + Send>),
}

/// What the user says of the output.
#[derive(Clone, Debug, Default)]
pub struct WriteOptions {
    /// `--to`. Without it, a file's name tells the format, and a stream gets CSV.
    pub format: Option<Format>,
    /// `--raw-text`: text goes into CSV as it is, even if a spreadsheet would run it as a formula.
    pub raw_text: bool,
}

/// The part of writing that any thread can do.
#[derive(Clone, Copy)]
pub struct Encoder {
    pub format: Format,
    guards: bool,
    is_gzip: bool,
}

/// A batch that is ready for [`Writer::write`].
pub struct Encoded(Content);

enum Content {
    Text { schema: SchemaRef, rows: Packed, guarded: u64 },
    Batch(RecordBatch),
}

impl Encoder {
    pub fn encode(&self, batch: RecordBatch) -> Result<Encoded> {
        let text = |(rows, guarded)| Content::Text {
            schema: batch.schema(),
            rows: Packed::new(rows, self.is_gzip),
            guarded,
        };
        Ok(Encoded(match self.format {
            Format::Csv | Format::Tsv => text(self.dialect().rows(&batch)?),
            Format::JsonLines => text((json::rows(&batch)?, 0)),
            Format::Parquet => Content::Batch(parquet::prepare(&batch)?),
            Format::Arrow => Content::Batch(arrow::prepare(&batch)?),
        }))
    }

    fn dialect(self) -> cells::Dialect {
        cells::Dialect {
            delimiter: if self.format == Format::Tsv { b'\t' } else { b',' },
            guards: self.guards,
        }
    }
}

/// A format that keeps state from one batch to the next.
trait Container: Send {
    fn write(&mut self, batch: &RecordBatch, output: &mut Output) -> Result<()>;

    fn finish(self: Box<Self>, output: &mut Output) -> Result<()>;
}

/// A file that is being written. If it is dropped before it is finished, it leaves no trace.
pub struct Writer {
    encoder: Encoder,
    output: Output,
    is_arrow_stream: bool,
    lacks_header: bool,
    container: Option<Box<dyn Container>>,
    guarded: u64,
}

impl Writer {
    pub fn create(destination: Destination, options: &WriteOptions) -> Result<Self> {
        let (format, is_gzip, is_arrow_stream) = match &destination {
            Destination::File(path) => {
                let format = options.format.or_else(|| Format::of_path(path));
                (format.ok_or_else(|| unknown_format(path))?, is_gzip(path), names_arrow_stream(path))
            }
            Destination::Stream(_) => (options.format.unwrap_or(Format::Csv), false, true),
        };
        Ok(Self {
            encoder: Encoder { format, guards: !options.raw_text, is_gzip },
            output: Output::create(destination, is_gzip)?,
            is_arrow_stream,
            lacks_header: format.is_delimited(),
            container: None,
            guarded: 0,
        })
    }

    pub fn encoder(&self) -> Encoder {
        self.encoder
    }

    /// The first batch brings the schema, so there must be one, even if it has no rows.
    pub fn write(&mut self, encoded: Encoded) -> Result<()> {
        match encoded.0 {
            Content::Text { schema, rows, guarded } => {
                if std::mem::take(&mut self.lacks_header) {
                    let (header, guarded) = self.encoder.dialect().header(&schema);
                    self.guarded += guarded;
                    self.output.put(header)?;
                }
                self.guarded += guarded;
                self.output.put_packed(&rows)
            }
            Content::Batch(batch) => {
                let container = match self.container.take() {
                    Some(container) => container,
                    None if self.encoder.format == Format::Parquet => parquet::start(batch.schema())?,
                    None => arrow::start(batch.schema(), self.is_arrow_stream)?,
                };
                self.container.insert(container).write(&batch, &mut self.output)
            }
        }
    }

    /// Makes the file appear. Returns how many cells were kept from being formulas.
    pub fn finish(mut self) -> Result<u64> {
        if let Some(container) = self.container {
            container.finish(&mut self.output)?;
        }
        self.output.finish().map(|()| self.guarded)
    }
}

fn names_arrow_stream(path: &Path) -> bool {
    let name = path.to_string_lossy().to_ascii_lowercase();
    name.ends_with(".arrows") || name.ends_with(".arrows.gz")
}

fn unknown_format(path: &Path) -> Error {
    Error::bad_value(format!("the name of {} does not tell its format", path.display()))
        .with_help("end it in .csv, .tsv, .parquet, .arrow or .jsonl, or name the format with `--to`")
}

fn unwritable(column: &str, error: &ArrowError) -> Error {
    Error::wrong_type(format!("the column `{column}` cannot be written in this format: {error}"))
        .with_help("leave it out with `--select`, or write an .arrows file")
}
