//! The bytes that go out: their compression, and the errors of writing them.

use std::io::{self, Write};

use deferent_core::{Error, ErrorKind, Result};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::Destination;
use super::draft::Draft;

/// Bytes as they will be in the file. Gzip members may follow one another, so any thread can make one.
pub struct Packed(Vec<u8>);

impl Packed {
    pub fn new(bytes: Vec<u8>, is_gzip: bool) -> Self {
        if !is_gzip {
            return Self(bytes);
        }
        // Higher levels take twice the time to save a few percent.
        let mut member = GzEncoder::new(Vec::new(), Compression::new(3));
        Self(member.write_all(&bytes).and_then(|()| member.finish()).expect("a vector takes any bytes"))
    }
}

pub struct Output {
    draft: Draft,
    name: String,
    is_gzip: bool,
}

impl Output {
    pub fn create(destination: Destination, is_gzip: bool) -> Result<Self> {
        let (draft, name) = match destination {
            Destination::File(path) => (Draft::create(&path), path.display().to_string()),
            Destination::Stream(stream) => (Ok(Draft::Direct(stream)), "the output".to_owned()),
        };
        Ok(Self { draft: draft.map_err(|error| write_error(&name, &error))?, name, is_gzip })
    }

    pub fn put(&mut self, bytes: Vec<u8>) -> Result<()> {
        if bytes.is_empty() { Ok(()) } else { self.put_packed(&Packed::new(bytes, self.is_gzip)) }
    }

    pub fn put_packed(&mut self, packed: &Packed) -> Result<()> {
        let written = self.draft.write_all(&packed.0).and_then(|()| self.draft.flush());
        written.map_err(|error| write_error(&self.name, &error))
    }

    pub fn finish(self) -> Result<()> {
        self.draft.finish().map_err(|error| write_error(&self.name, &error))
    }
}

pub fn write_error(name: &str, error: &io::Error) -> Error {
    if error.kind() == io::ErrorKind::BrokenPipe {
        return Error::cancelled();
    }
    let text = error.to_string();
    let cause = text.split(" (os error").next().unwrap_or_default().to_lowercase();
    Error::new(ErrorKind::Io, format!("cannot write {name}: {cause}"))
}
