//! Arrow IPC, as a file or as a stream.

use std::io::{self, BufReader, Read};
use std::sync::Arc;

use arrow_ipc::reader::{FileReader, StreamReader};
use deferent_core::Result;

use super::Progress;
use super::batches::Batches;
use super::damage::contain;
use super::input::{Counted, Input, Stream, length};
use crate::source::Source;

pub const FILE_MARK: &[u8] = b"ARROW1\0\0";
pub const STREAM_MARK: &[u8] = b"\xff\xff\xff\xff";

pub fn open_file(input: Input) -> Result<(Box<dyn Source>, Arc<Progress>)> {
    let (name, file) = (input.name.clone(), input.into_file()?);
    let progress = Progress::towards(length(&file));
    let mut reader = contain(&name, || FileReader::try_new(Counted(file, progress.clone()), None))?;
    Ok((Batches::source(name, &reader.schema(), move || reader.next().transpose()), progress))
}

pub fn open_stream(input: Input) -> Result<Box<dyn Source>> {
    if !input.start.starts_with(STREAM_MARK) {
        return Err(input.is_not("an Arrow file or stream"));
    }
    let (name, stream) = (input.name.clone(), Unbroken(BufReader::new(input.into_stream())));
    let mut reader = contain(&name, || StreamReader::try_new(stream, None))?;
    Ok(Batches::source(name, &reader.schema(), move || {
        let batch = reader.next().transpose()?;
        if batch.is_none() && reader.get_mut().0.read(&mut [0])? > 0 {
            return Err(io::Error::other("it goes on after the end of its stream").into());
        }
        Ok(batch)
    }))
}

/// A stream ends with a mark. Without this, one that broke off between two batches would seem whole.
struct Unbroken(BufReader<Stream>);

impl Read for Unbroken {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer)? {
            0 if !buffer.is_empty() => Err(io::Error::other("it is damaged or cut short")),
            count => Ok(count),
        }
    }
}
