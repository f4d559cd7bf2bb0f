//! Which files have been read, so that each is read once and none includes itself.

use std::path::{Path, PathBuf};

use deferent_core::{Error, ErrorKind, Host, Result};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Files {
    seen: FxHashSet<PathBuf>,
    /// Those being read, outermost first: each one's identity, and its path as the user gave it.
    open: Vec<(PathBuf, PathBuf)>,
}

impl Files {
    /// Starts on a file, unless it has been read already.
    pub fn enter(&mut self, host: &dyn Host, path: &Path) -> Result<bool> {
        // If the file is missing or denied, reading it will say so better.
        let identity = host.canonical(path).unwrap_or_else(|_| path.to_owned());
        if let Some(first) = self.open.iter().position(|(open, _)| *open == identity) {
            let cycle = self.open[first..].iter().map(|(_, path)| path.as_path()).chain([path]);
            let names: Vec<_> = cycle.map(|path| path.display().to_string()).collect();
            let error = Error::new(ErrorKind::Syntax, format!("{} includes itself", names[0]));
            return Err(error.with_help(format!("the cycle is {}", names.join(" -> "))));
        }
        let is_new = self.seen.insert(identity.clone());
        if is_new {
            self.open.push((identity, path.to_owned()));
        }
        Ok(is_new)
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// The file that the one being read means by `path`.
    pub fn beside_current(&self, path: &str) -> PathBuf {
        self.open.last().map_or_else(|| path.into(), |(_, current)| current.with_file_name("").join(path))
    }
}
