//! What commands change: the plots, the user's functions and the settings.
//!
//! The vectors that a user makes in `constants` are not here. They are the engine's own variables, which hosts set and get.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use deferent_core::{Context, Scope, Value, Variables};
use indexmap::IndexMap;

use crate::constants;

/// The position of the plot `constants`.
pub(crate) const CONSTANTS: usize = 0;

#[derive(Clone, Debug)]
pub(crate) struct Workspace {
    /// Oldest first.
    pub plots: Vec<Arc<Plot>>,
    pub current: usize,
    /// By lower-case name and number of parameters.
    pub functions: BTreeMap<(String, usize), Arc<Function>>,
    pub settings: Settings,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Plot {
    /// Such as `tran2`.
    pub name: String,
    pub heading: Heading,
    /// By lower-case name. A vector that is still in its file is a live value.
    pub vectors: IndexMap<String, Value>,
    /// The key of the scale. If there is no such vector, the first one serves.
    pub scale: Option<String>,
}

/// Where a vector is kept.
#[derive(Clone, Debug)]
pub(crate) struct Address {
    pub plot: usize,
    pub key: String,
}

impl Address {
    pub fn is_read_only(&self) -> bool {
        self.plot == CONSTANTS && constants::get(&self.key).is_some()
    }
}

/// What a rawfile says of a plot.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heading {
    pub title: String,
    pub description: String,
    pub date: String,
}

/// What `define` makes.
#[derive(Debug)]
pub(crate) struct Function {
    pub name: String,
    pub parameters: Vec<String>,
    pub body: String,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub polydegree: usize,
    pub dpolydegree: usize,
    /// The digits printed after the first.
    pub numdgt: usize,
    pub is_random: bool,
    pub in_degrees: bool,
}

impl Settings {
    pub const DEFAULT: Self =
        Self { polydegree: 1, dpolydegree: 2, numdgt: 6, is_random: false, in_degrees: false };
}

impl Default for Workspace {
    fn default() -> Self {
        let constants = Plot { name: "constants".into(), ..Plot::default() };
        Self {
            plots: vec![Arc::new(constants)],
            current: CONSTANTS,
            functions: BTreeMap::new(),
            settings: Settings::DEFAULT,
        }
    }
}

impl Workspace {
    pub fn of(scope: &dyn Scope) -> &Self {
        static UNTOUCHED: LazyLock<Workspace> = LazyLock::new(Workspace::default);
        scope.state(TypeId::of::<Self>()).and_then(|state| state.downcast_ref()).unwrap_or(&UNTOUCHED)
    }

    pub fn current(&self) -> &Plot {
        &self.plots[self.current]
    }

    /// Adds a plot, names it as the next of its kind, and makes it the current one.
    pub fn add(&mut self, kind: &str, plot: Plot) {
        let count_of = |plot: &Arc<Plot>| plot.name.strip_prefix(kind)?.parse::<usize>().ok();
        let name = format!("{kind}{}", 1 + self.plots.iter().rev().find_map(count_of).unwrap_or(0));
        self.current = self.plots.len();
        self.plots.push(Arc::new(Plot { name, ..plot }));
    }

    /// The position of the plot that a lower-case word stands for.
    pub fn position(&self, word: &str) -> Option<usize> {
        let count = |prefix: &str| match word.strip_prefix(prefix)? {
            "" if prefix.len() > 1 && prefix != "plot" => Some(1),
            digits => digits.parse::<usize>().ok().filter(|_| !digits.starts_with('+')),
        };
        let back = count("prev").or_else(|| count("-")).map(|steps| self.current.checked_sub(steps));
        let on = count("next").or_else(|| count("+")).map(|steps| self.current.checked_add(steps));
        let numbered =
            count("plot").or_else(|| count("")).or((word == "curplot").then_some(self.current)).map(Some);
        let is_prefix = word.ends_with(|last: char| !last.is_ascii_digit());
        let named = || {
            self.plots
                .iter()
                .rposition(|plot| plot.name == word || (is_prefix && plot.name.starts_with(word)))
        };
        back.or(on).or(numbered).unwrap_or_else(named).filter(|&position| position < self.plots.len())
    }
}

/// Makes, replaces or, given `None`, removes a vector.
pub(crate) fn store(variables: &mut Variables, address: Address, value: Option<Value>) {
    if address.plot == CONSTANTS {
        return match value {
            Some(value) => variables.set(address.key.as_str().into(), value),
            None => _ = variables.remove(&address.key),
        };
    }
    let bytes = |value: &Option<Value>| value.as_ref().map_or(0, |value| value.extent().bytes);
    let taken = bytes(&value);
    let vectors = &mut Arc::make_mut(&mut variables.state_mut::<Workspace>().plots[address.plot]).vectors;
    let old = match value {
        Some(value) => vectors.insert(address.key, value),
        None => vectors.shift_remove(&address.key),
    };
    variables.account(bytes(&old), taken);
}

pub(crate) fn settings(cx: &Context) -> Settings {
    Workspace::of(cx.scope).settings
}
