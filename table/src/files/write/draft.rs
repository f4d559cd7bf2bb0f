//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// Writes a file so that it appears whole or not at all: if `write` fails, an older file stays as it was.
///
/// The file keeps its permissions, and a symbolic link to it stays a link. What is not a regular file,
/// such as a device or a named pipe, is written directly.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(Draft::create(path)?);
    write(&mut out)?;
    out.into_inner()?.finish()
}

pub enum Draft {
    /// A file in the folder of `target`. If it has no name, not even a killed process leaves it behind.
    Beside { file: File, name: Option<TempPath>, target: PathBuf },
    /// What cannot be replaced by renaming.
    Direct(Box<dyn Write + Send>),
}

impl Draft {
    pub fn create(path: &Path) -> io::Result<Self> {
        let target = follow_links(path);
        let old = match path.metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            old => Some(old?),
        };
        if let Some(old) = &old {
            // Opening it also refuses a write-protected file, which renaming would not.
            let file = File::options().append(true).open(path)?;
            if !old.is_file() || is_descriptor(&target) {
                return Ok(Self::Direct(Box::new(file)));
            }
        }
        let (file, name) = match unnamed::create(folder_of(&target)) {
            Some(file) => (file, None),
            None => {
                name_beside(&target, |name| File::create_new(name)).map(|(file, name)| (file, Some(name)))?
            }
        };
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self::Beside { file, name, target })
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        let Self::Beside { file, name, target } = self else { return Ok(()) };
        sync(&file)?;
        let name = match name {
            Some(name) => name,
            None => name_beside(&target, |name| unnamed::link(&file, name))?.1,
        };
        drop(file);
        Ok(name.persist(target)?)
    }

    fn sink(&mut self) -> &mut dyn Write {
        match self {
            Self::Beside { file, .. } => file,
            Self::Direct(stream) => stream,
        }
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sink().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink().flush()
    }
}

/// Without this, a crash could leave the new name on bytes that never reached the disk. Some file systems cannot do it.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput) => {
            Ok(())
        }
        outcome => outcome,
    }
}

fn name_beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    Ok(tempfile::Builder::new().make_in(folder_of(target), make)?.into_parts())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where the links lead, even if nothing is there yet.
fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let next = |path: &PathBuf| {
        fs::read_link(path).ok().filter(|_| !is_descriptor(path)).map(|link| folder_of(path).join(link))
    };
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}

/// Whether the path stands for something that is open already, as `/dev/stdout` does after `>> log`.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd")
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, PathBuf, io};

    /// `None` if the file system has no such files, or if there would be no way to name it.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::{File, Path, io};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
