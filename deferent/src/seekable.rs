//! A file that is read in pieces, long after it was opened.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Mutex, PoisonError};

use deferent_core::text::io_error;
use deferent_core::{Error, ErrorKind, OpenFile, Result};

const TAIL_BYTES: u64 = 1024;

#[derive(Debug)]
pub(crate) struct SeekableFile {
    file: Mutex<File>,
    name: String,
    size: u64,
    /// Its last bytes when it was opened. A writer that appends leaves them alone, and one that starts over does not.
    tail: Vec<u8>,
}

impl SeekableFile {
    pub fn new(mut file: File, name: String) -> Result<Self> {
        let metadata = file.metadata().map_err(|error| io_error(&name, &error))?;
        if !metadata.is_file() {
            return Err(Error::new(
                ErrorKind::Io,
                format!("cannot load {name}: it is read in pieces, so it must be a regular file"),
            ));
        }
        let tail = bytes_before(&mut file, metadata.len()).map_err(|error| io_error(&name, &error))?;
        Ok(Self { file: file.into(), name, size: metadata.len(), tail })
    }
}

fn bytes_before(file: &mut File, end: u64) -> io::Result<Vec<u8>> {
    let (start, mut bytes) = (
        file.seek(SeekFrom::Start(end.saturating_sub(TAIL_BYTES)))?,
        Vec::with_capacity(TAIL_BYTES as usize),
    );
    file.take(end - start).read_to_end(&mut bytes).map(|_| bytes)
}

impl OpenFile for SeekableFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        if bytes_before(&mut file, self.size).is_ok_and(|tail| tail != self.tail) {
            return Err(Error::new(
                ErrorKind::Io,
                format!("{} has been rewritten since it was loaded", self.name),
            ));
        }
        file.seek(SeekFrom::Start(offset))
            .and_then(|_| file.read_exact(buffer))
            .map_err(|error| io_error(&self.name, &error))
    }
}
