//! What an expression can reach outside itself.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use deferent_kernel::Backend;

use crate::{Error, Result};

/// The world, as far as the host grants it. Each method's default grants nothing.
pub trait Host: Send + Sync {
    /// A file's bytes, if there are fewer than `most_bytes`.
    fn read(&self, _path: &Path, _most_bytes: usize) -> Result<Vec<u8>> {
        Err(Error::denied("files"))
    }

    /// Opens a file that may be too large to read whole.
    fn open(&self, _path: &Path) -> Result<Arc<dyn OpenFile>> {
        Err(Error::denied("files"))
    }

    /// The names of what is in a folder.
    fn list(&self, _folder: &Path) -> Result<Vec<String>> {
        Err(Error::denied("files"))
    }

    /// The one path of a file that may be reached by several.
    fn canonical(&self, _path: &Path) -> Result<PathBuf> {
        Err(Error::denied("files"))
    }

    /// Whether there is a file or a folder at `path`.
    fn exists(&self, _path: &Path) -> Result<bool> {
        Err(Error::denied("files"))
    }

    /// The folder that relative paths start from.
    fn working_folder(&self) -> Result<PathBuf> {
        Err(Error::denied("files"))
    }

    /// Every environment variable, as a name and a value.
    fn environment(&self) -> Result<Vec<(String, String)>> {
        Err(Error::denied("the environment"))
    }

    /// Microseconds on a clock that never goes back.
    fn clock(&self) -> i64 {
        0
    }

    /// The date and time.
    fn local_time(&self) -> LocalTime {
        LocalTime { instant: SystemTime::UNIX_EPOCH, offset_seconds: 0, zone: "UTC".into() }
    }

    /// The seed for the random draws of one evaluation.
    fn next_seed(&self) -> u64 {
        0
    }

    /// Whether the evaluation is to stop. This is asked about once a millisecond.
    fn is_cancelled(&self) -> bool {
        false
    }

    /// The back end for kernels.
    fn backend(&self) -> Backend {
        Backend::Portable
    }
}

/// A file that stays open, to be read in pieces.
pub trait OpenFile: std::fmt::Debug + Send + Sync {
    /// Its length when it was opened.
    fn size(&self) -> u64;

    /// Fills `buffer` with the bytes from `offset` on. It is an error if the file ends before that.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()>;
}

/// An instant, and the time zone to show it in.
#[derive(Clone, Debug)]
pub struct LocalTime {
    /// The instant.
    pub instant: SystemTime,
    /// How far the zone is ahead of UTC.
    pub offset_seconds: i32,
    /// The zone's short name.
    pub zone: String,
}

/// The host that grants nothing.
#[derive(Clone, Copy, Debug)]
pub struct Sandbox;

impl Host for Sandbox {}
