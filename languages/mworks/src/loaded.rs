//! What an engine keeps of the experiments that it has loaded.

use std::path::PathBuf;

use deferent_core::{Context, Label};
use rustc_hash::FxHashSet;

use crate::rig::Display;
use crate::snippet::Macros;

/// What they define besides variables.
#[derive(Clone, Default)]
pub(crate) struct Loaded {
    pub macros: Macros,
    pub selectables: FxHashSet<Label>,
    pub python_files: Vec<PathBuf>,
    /// The folder of the last one.
    pub folder: PathBuf,
    /// What `#mainScreenInfo` says.
    pub display: Display,
}

/// Whether a loaded experiment has a block, a trial, a list or a protocol of this name.
pub(crate) fn is_selectable(cx: &Context, name: &str) -> bool {
    cx.state::<Loaded>().is_some_and(|loaded| loaded.selectables.contains(name))
}
