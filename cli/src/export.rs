//! `-o`: SPICE results that go to a file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use deferent::{Value, spice};

use crate::files::{fault_in, has_extension, write_whole};

type Writer = fn(&[Value], &mut dyn Write) -> io::Result<()>;

const FORMATS: [(&str, Writer); 2] = [
    ("csv", |results, out| spice::write_csv(results, out)),
    ("raw", |results, out| spice::write_rawfile(results, out)),
];

pub struct Export {
    path: PathBuf,
    writer: Writer,
    results: Vec<Value>,
}

impl Export {
    /// `None` unless the name tells a format.
    pub fn to(path: &Path) -> Option<Self> {
        let &(_, writer) = FORMATS.iter().find(|(extension, _)| has_extension(path, extension))?;
        Some(Self { path: path.to_owned(), writer, results: Vec::new() })
    }

    /// Keeps a result if it has vectors, and says whether it has.
    pub fn take(&mut self, value: &Value) -> bool {
        let has_vectors = !spice::traces(value).is_empty();
        self.results.extend(has_vectors.then(|| value.clone()));
        has_vectors
    }

    pub fn write(&self) -> io::Result<()> {
        if self.results.is_empty() {
            return Err(fault_in(&self.path, "no expression gave a vector"));
        }
        write_whole(&self.path, |out| (self.writer)(&self.results, out))
    }
}
