//! `-o`: results that go to a file.

use std::io::{self, Write};
use std::path::PathBuf;

use deferent::table::write_whole;
use deferent::{Value, spice};

type Writer = fn(&[Value], &mut dyn Write) -> io::Result<()>;

const FORMATS: [(&str, Writer); 2] = [
    ("csv", |results, out| spice::write_csv(results, out)),
    ("raw", |results, out| spice::write_rawfile(results, out)),
];

#[derive(Clone)]
pub struct Export {
    path: PathBuf,
    writer: Writer,
    pub results: Vec<Value>,
}

impl Export {
    pub fn to(path: PathBuf) -> Result<Self, &'static str> {
        let format = FORMATS.iter().find(|(known, _)| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(known))
        });
        Ok(Self { writer: format.ok_or("its name must end in .csv or .raw")?.1, path, results: Vec::new() })
    }

    /// The file appears whole, or not at all.
    pub fn write(&self) -> io::Result<()> {
        let written = if self.results.is_empty() {
            Err(io::Error::other("no expression gave a vector"))
        } else {
            write_whole(&self.path, |out| (self.writer)(&self.results, out))
        };
        written.map_err(|error| io::Error::other(format!("{}: {error}", self.path.display())))
    }
}
