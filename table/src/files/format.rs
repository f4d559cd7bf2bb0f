//! The formats of files of rows.

use std::path::Path;

/// A format of files of rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each variant is the format of its name")]
pub enum Format {
    Csv,
    Tsv,
    Parquet,
    Arrow,
    JsonLines,
}

/// Each format with the extensions of its files.
const EXTENSIONS: [(Format, &[&str]); 5] = [
    (Format::Csv, &["csv"]),
    (Format::Tsv, &["tsv", "tab"]),
    (Format::Parquet, &["parquet", "pq"]),
    (Format::Arrow, &["arrow", "arrows", "ipc", "feather"]),
    (Format::JsonLines, &["jsonl", "ndjson"]),
];

impl Format {
    fn of_extension(name: &str) -> Option<Self> {
        EXTENSIONS
            .iter()
            .find(|(_, names)| names.iter().any(|known| known.eq_ignore_ascii_case(name)))
            .map(|&(format, _)| format)
    }

    /// The format that a file's name tells, before any `.gz`.
    pub fn of_path(path: &Path) -> Option<Self> {
        let path = if is_gzip(path) { Path::new(path.file_stem()?) } else { path };
        Self::of_extension(path.extension()?.to_str()?)
    }

    /// Whether its cells are text with no type.
    pub fn is_delimited(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv)
    }
}

pub fn is_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}
