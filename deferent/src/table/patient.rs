//! Reading from a pipe, which may stay silent for ever, in a way that can be cancelled.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use deferent_core::Host;

use crate::grants::Grants;

/// A thread of its own does the waiting, and ends with the input or after this is dropped.
pub struct Patient {
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: Cursor<Vec<u8>>,
    grants: Grants,
}

impl Patient {
    pub fn new<R: Read>(grants: Grants, open: impl FnOnce() -> io::Result<R> + Send + 'static) -> Self {
        let (sender, chunks) = sync_channel(16);
        let spare = sender.clone();
        let spawned = std::thread::Builder::new().spawn(move || {
            _ = open().and_then(|reader| pass_on(reader, &sender)).map_err(|error| sender.send(Err(error)));
        });
        _ = spawned.map_err(|error| spare.send(Err(error)));
        Self { chunks, chunk: Cursor::default(), grants }
    }
}

fn pass_on(mut reader: impl Read, sender: &SyncSender<io::Result<Vec<u8>>>) -> io::Result<()> {
    let mut buffer = vec![0; 1 << 16];
    loop {
        match reader.read(&mut buffer) {
            Ok(count) if count == 0 || sender.send(Ok(buffer[..count].to_vec())).is_err() => return Ok(()),
            Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(error),
            _ => {}
        }
    }
}

impl Read for Patient {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.chunk.position() == self.chunk.get_ref().len() as u64 {
            match self.chunks.recv_timeout(Duration::from_millis(20)) {
                Ok(chunk) => self.chunk = Cursor::new(chunk?),
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
                Err(RecvTimeoutError::Timeout) if self.grants.is_cancelled() => {
                    return Err(io::Error::other("cancelled"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        self.chunk.read(buffer)
    }
}
