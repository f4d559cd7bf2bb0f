//! Opening an input: its compression, its format, and the reader for it.

mod arrow;
mod batches;
mod damage;
mod input;
mod json;
mod parquet;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use deferent_core::Result;

use self::input::Input;
use super::Format;
use super::options::{Notify, Origin, ReadOptions};
use crate::source::Source;

/// How far reading has got: in bytes of the raw input, or in rows for Parquet.
pub struct Progress {
    pub done: AtomicU64,
    pub total: Option<u64>,
}

impl Progress {
    fn towards(total: Option<u64>) -> Arc<Self> {
        Arc::new(Self { done: AtomicU64::new(0), total })
    }
}

pub struct Opened {
    pub source: Box<dyn Source>,
    /// What messages call the input.
    pub name: String,
    pub format: Format,
    pub progress: Arc<Progress>,
}

pub fn open(origin: Origin, options: &ReadOptions, notify: Notify) -> Result<Opened> {
    let input = Input::open(origin)?;
    let (name, progress) = (input.name.clone(), input.progress.clone());
    let format =
        options.format.or_else(|| format_of(&input.start)).or_else(|| Format::of_path(Path::new(&name)));
    let format = format.unwrap_or(Format::Csv);
    let (source, progress) = match format {
        Format::Csv | Format::Tsv => {
            (super::csv::open(input.into_stream(), &name, format == Format::Tsv, options, notify)?, progress)
        }
        Format::JsonLines => (json::open(input, options)?, progress),
        Format::Parquet => parquet::open(input)?,
        Format::Arrow if input.start.starts_with(arrow::FILE_MARK) => arrow::open_file(input)?,
        Format::Arrow => (arrow::open_stream(input)?, progress),
    };
    Ok(Opened { source, name, format, progress })
}

/// The format that the first bytes tell.
fn format_of(start: &[u8]) -> Option<Format> {
    // A header may start with `PAR1` too, but no control character follows it there.
    let is_binary = start.iter().any(|byte| *byte < b'\t' || (0x0e..0x1b).contains(byte));
    if start.starts_with(parquet::MARK) && is_binary {
        Some(Format::Parquet)
    } else if start.starts_with(arrow::FILE_MARK) || start.starts_with(arrow::STREAM_MARK) {
        Some(Format::Arrow)
    } else {
        json::starts(start).then_some(Format::JsonLines)
    }
}
