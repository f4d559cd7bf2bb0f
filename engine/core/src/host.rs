//! What an expression can reach outside itself.

use std::path::{Path, PathBuf};

use deferent_kernel::Backend;

use crate::{Error, ErrorKind, Result};

/// The world, as far as the host grants it. Each method's default grants nothing.
pub trait Host: Send + Sync {
    /// A file's text, of at most `most_bytes` as stored.
    fn read_text(&self, _path: &Path, _most_bytes: usize) -> Result<String> {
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

    /// The seed for the random draws of one evaluation.
    fn next_seed(&self) -> u64 {
        0
    }

    /// The back end for kernels.
    fn backend(&self) -> Backend {
        Backend::Portable
    }
}

/// The host that grants nothing.
#[derive(Clone, Copy, Debug)]
pub struct Sandbox;

impl Host for Sandbox {}

impl Error {
    /// The error for something that the host has not granted.
    pub fn denied(what: &str) -> Self {
        Self::new(ErrorKind::Denied, format!("this expression has no access to {what}"))
    }
}
