//! The bytes of an input, counted and decompressed.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use deferent_core::text::io_error;
use deferent_core::{Error, ErrorKind, Result};
use flate2::read::MultiGzDecoder;

use super::Progress;
use crate::files::Origin;

pub type Stream = Box<dyn Read + Send>;

/// How many bytes are looked at to tell the format.
const START_BYTES: u64 = 256;

const GZIP_MARK: &[u8] = b"\x1f\x8b";

pub struct Input {
    pub name: String,
    /// The first bytes, after any decompression.
    pub start: Vec<u8>,
    pub progress: Arc<Progress>,
    rest: Stream,
    /// The same bytes, if they lie in a regular file.
    file: Option<File>,
}

impl Input {
    pub fn open(origin: Origin) -> Result<Self> {
        let name = match &origin {
            Origin::File(path) => path.display().to_string(),
            Origin::Stream(name, _) => name.clone(),
        };
        Self::peek(origin, name.clone()).map_err(|error| io_error(name, &error))
    }

    fn peek(origin: Origin, name: String) -> io::Result<Self> {
        let (raw, mut file): (Stream, _) = match origin {
            Origin::Stream(_, stream) => (stream, None),
            Origin::File(path) => {
                let file = File::open(path)?;
                let again = file.metadata()?.is_file().then(|| file.try_clone()).transpose()?;
                (Box::new(file), again)
            }
        };
        let progress = Progress::towards(file.as_ref().and_then(length));
        let mut rest: Stream = Box::new(Counted(raw, progress.clone()));
        let mut start = start_of(&mut rest)?;
        if start.starts_with(GZIP_MARK) {
            rest = Box::new(Gzip(MultiGzDecoder::new(Cursor::new(start).chain(rest))));
            (start, file) = (start_of(&mut rest)?, None);
        }
        Ok(Self { name, start, progress, rest, file })
    }

    pub fn into_stream(self) -> Stream {
        Box::new(Cursor::new(self.start).chain(self.rest))
    }

    /// For formats whose index is at their end. What is not a file is copied into one that has no name.
    pub fn into_file(mut self) -> Result<File> {
        if let Some(file) = self.file.take() {
            return Ok(file);
        }
        let name = self.name.clone();
        let no_room = |error| {
            io_error(&name, &error).with_help(format!(
                "it has to be copied into {} first; set TMPDIR to use another folder",
                std::env::temp_dir().display()
            ))
        };
        let (mut stream, mut spool) = (self.into_stream(), tempfile::tempfile().map_err(no_room)?);
        let mut block = vec![0; 1 << 18];
        loop {
            match stream.read(&mut block) {
                Ok(0) => return Ok(spool),
                Ok(count) => spool.write_all(&block[..count]).map_err(no_room)?,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(io_error(&name, &error)),
            }
        }
    }

    /// The error for an input that is not of the format that its name or the user says.
    pub fn is_not(&self, format: &str) -> Error {
        let what = if self.start.is_empty() { "empty, so it is not" } else { "not" };
        Error::new(ErrorKind::Io, format!("{} is {what} {format}", self.name))
            .with_help("if it is of another format, name that with `--from`")
    }
}

pub fn length(file: &File) -> Option<u64> {
    file.metadata().ok().map(|metadata| metadata.len())
}

fn start_of(stream: &mut Stream) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    stream.take(START_BYTES).read_to_end(&mut start).map(|_| start)
}

/// Adds what is read to the progress.
pub struct Counted<R>(pub R, pub Arc<Progress>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| _ = self.1.done.fetch_add(count as u64, Ordering::Relaxed))
    }
}

impl<R: Seek> Seek for Counted<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

/// Words the errors of decompression. An early end must not keep its kind: readers take that for the end.
struct Gzip<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        self.0.read(buffer).map_err(|error| match error.kind() {
            UnexpectedEof | InvalidData | InvalidInput => {
                io::Error::other("its gzip data is damaged or cut short")
            }
            _ => error,
        })
    }
}
