//! What an engine and its programs evaluate in: the language, the variables, the limits and the grants.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use deferent_core::{self as core, Context, Host, Variables, kernel};

use crate::{Language, Limits, text};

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

#[derive(Clone, Debug)]
pub(crate) struct World {
    pub language: Language,
    /// Shared with programs, and copied when the engine changes it.
    pub variables: Arc<Variables>,
    pub limits: Limits,
    /// `None` leaves the choice to `DEFERENT_BACKEND`.
    pub backend: Option<Backend>,
    pub allows_files: bool,
    pub allows_environment: bool,
    next_seed: Arc<AtomicU64>,
}

impl World {
    pub fn new(language: Language) -> Self {
        Self {
            language,
            variables: Arc::default(),
            limits: Limits::default(),
            backend: None,
            allows_files: false,
            allows_environment: false,
            next_seed: Arc::new(RandomState::new().hash_one(()).into()),
        }
    }

    pub fn set_seed(&mut self, seed: u64) {
        // Spread out, so that the sequences of neighbouring seeds do not overlap.
        self.next_seed = Arc::new(seed.wrapping_mul(0xd134_2543_de82_ef95).into());
    }

    /// The start of one evaluation.
    pub fn context(&self) -> Context<'_> {
        Context::new(self.language.rules(), &*self.variables, self, &self.limits.0)
    }

    fn require(granted: bool, what: &str) -> core::Result<()> {
        if granted { Ok(()) } else { Err(core::Error::denied(what)) }
    }
}

impl Host for World {
    fn read_text(&self, path: &Path, most_bytes: usize) -> core::Result<String> {
        Self::require(self.allows_files, "files")?;
        text::read_file(path, most_bytes)
    }

    fn exists(&self, path: &Path) -> core::Result<bool> {
        Self::require(self.allows_files, "files").map(|()| path.exists())
    }

    fn working_folder(&self) -> core::Result<PathBuf> {
        Self::require(self.allows_files, "files")?;
        std::env::current_dir().map_err(|error| text::io_error("the working folder", &error))
    }

    fn environment(&self) -> core::Result<Vec<(String, String)>> {
        Self::require(self.allows_environment, "the environment")?;
        Ok(std::env::vars_os()
            .map(|(name, value)| (name.to_string_lossy().into(), value.to_string_lossy().into()))
            .collect())
    }

    fn next_seed(&self) -> u64 {
        self.next_seed.fetch_add(1, Ordering::Relaxed)
    }

    fn backend(&self) -> kernel::Backend {
        match self.backend.unwrap_or_else(Backend::from_environment) {
            Backend::Native => kernel::Backend::fastest(),
            Backend::Portable => kernel::Backend::Portable,
        }
    }
}
