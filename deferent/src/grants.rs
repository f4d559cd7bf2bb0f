//! What expressions may reach outside themselves. All input for them passes through here.

use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Instant, SystemTime};

use deferent_core::text::io_error;
use deferent_core::{Error, ErrorKind, Host, LocalTime, OpenFile, Result, kernel};

use crate::seekable::SeekableFile;

/// How numeric expressions run. Both give the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// As machine code, where the processor and the system allow it.
    Native,
    /// With no machine code made at run time.
    Portable,
}

impl Backend {
    fn from_environment() -> Self {
        if std::env::var_os("DEFERENT_BACKEND").is_some_and(|name| name == "portable") {
            Self::Portable
        } else {
            Self::Native
        }
    }
}

#[derive(Clone)]
pub(crate) struct Grants {
    /// `None` leaves the choice to `DEFERENT_BACKEND`.
    pub backend: Option<Backend>,
    pub allows_files: bool,
    pub allows_environment: bool,
    /// While the host loads a file: that file, which needs no other leave.
    pub named_file: Option<PathBuf>,
    pub clock: Option<Arc<dyn Fn() -> i64 + Send + Sync>>,
    pub is_cancelled: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
    next_seed: Arc<AtomicU64>,
}

impl Grants {
    pub fn new() -> Self {
        let next_seed = Arc::new(RandomState::new().hash_one(()).into());
        Self {
            backend: None,
            allows_files: false,
            allows_environment: false,
            named_file: None,
            clock: None,
            is_cancelled: None,
            next_seed,
        }
    }

    pub fn set_seed(&mut self, seed: u64) {
        // Spread out, so that the sequences of neighbouring seeds do not overlap.
        self.next_seed = Arc::new(seed.wrapping_mul(0xd134_2543_de82_ef95).into());
    }

    fn require_files(&self) -> Result<()> {
        if self.allows_files { Ok(()) } else { Err(Error::denied("files")) }
    }

    fn file(&self, path: &Path) -> Result<File> {
        if self.named_file.as_deref() != Some(path) {
            self.require_files()?;
        }
        File::open(path).map_err(|error| io_error(path.display(), &error))
    }
}

impl Host for Grants {
    fn read(&self, path: &Path, most_bytes: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.file(path)?
            .take(most_bytes as u64)
            .read_to_end(&mut bytes)
            .map_err(|error| io_error(path.display(), &error))?;
        if bytes.len() < most_bytes {
            Ok(bytes)
        } else {
            Err(Error::new(ErrorKind::Limit, format!("{} is too large for the memory limit", path.display())))
        }
    }

    fn open(&self, path: &Path) -> Result<Arc<dyn OpenFile>> {
        Ok(Arc::new(SeekableFile::new(self.file(path)?, path.display().to_string())?))
    }

    fn list(&self, folder: &Path) -> Result<Vec<String>> {
        self.require_files()?;
        let entries = folder.read_dir().map_err(|error| io_error(folder.display(), &error))?;
        Ok(entries.flatten().map(|entry| entry.file_name().to_string_lossy().into()).collect())
    }

    fn canonical(&self, path: &Path) -> Result<PathBuf> {
        self.require_files()
            .and_then(|()| path.canonicalize().map_err(|error| io_error(path.display(), &error)))
    }

    fn exists(&self, path: &Path) -> Result<bool> {
        self.require_files().map(|()| path.exists())
    }

    fn working_folder(&self) -> Result<PathBuf> {
        self.require_files()
            .and_then(|()| std::env::current_dir().map_err(|error| io_error("the working folder", &error)))
    }

    fn environment(&self) -> Result<Vec<(String, String)>> {
        if !self.allows_environment {
            return Err(Error::denied("the environment"));
        }
        Ok(std::env::vars_os()
            .map(|(name, value)| (name.to_string_lossy().into(), value.to_string_lossy().into()))
            .collect())
    }

    /// Unless the host has its own, the clock starts at 1 when it is first read.
    fn clock(&self) -> i64 {
        static START: OnceLock<Instant> = OnceLock::new();
        self.clock
            .as_ref()
            .map_or_else(|| 1 + START.get_or_init(Instant::now).elapsed().as_micros() as i64, |clock| clock())
    }

    /// The time zone is part of the environment. Without that, the time is UTC.
    fn local_time(&self) -> LocalTime {
        let zone =
            if self.allows_environment { jiff::tz::TimeZone::system() } else { jiff::tz::TimeZone::UTC };
        let info = zone.to_offset_info(jiff::Timestamp::now());
        LocalTime {
            instant: SystemTime::now(),
            offset_seconds: info.offset().seconds(),
            zone: info.abbreviation().to_owned(),
        }
    }

    fn next_seed(&self) -> u64 {
        self.next_seed.fetch_add(1, Ordering::Relaxed)
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.as_ref().is_some_and(|is_cancelled| is_cancelled())
    }

    fn backend(&self) -> kernel::Backend {
        match self.backend.unwrap_or_else(Backend::from_environment) {
            Backend::Native => kernel::Backend::fastest(),
            Backend::Portable => kernel::Backend::Portable,
        }
    }
}
