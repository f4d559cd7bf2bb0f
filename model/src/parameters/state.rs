//! What is known of each parameter, and who must hear when that changes.

use deferent_core::{Error, ErrorKind, Label, Result, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::{Id, Role, Tree};

/// A parameter's value, the lack of one, or its error.
pub type Outcome = Result<Option<Value>>;

/// A name, and an object that it was looked for in. The empty name stands for all.
pub type Question = (Id, Label);

#[derive(Clone, Debug, Default)]
pub enum State {
    #[default]
    Stale,
    /// On the way to being settled.
    Started,
    /// It needs this parameter, which is on its way.
    Waiting(Id),
    Settled(Outcome),
}

#[derive(Clone, Debug, Default)]
struct Entry {
    state: State,
    revision: u64,
    /// What its value depends on: both the names that it found and those that would have hidden them.
    questions: Vec<Question>,
}

/// A tree of objects, and the values of the parameters among them.
#[derive(Clone, Debug)]
pub struct Model {
    pub(super) tree: Tree,
    entries: Vec<Entry>,
    askers: FxHashMap<Question, FxHashSet<Id>>,
    bytes: usize,
    /// The parameters to evaluate before the next change that is reported.
    pub(super) put_off: Vec<Id>,
}

impl Model {
    /// A model in which nothing is evaluated yet.
    pub fn new(mut tree: Tree) -> Self {
        tree.take_changes();
        Self {
            entries: vec![Entry::default(); tree.len()],
            put_off: tree.parameters().collect(),
            tree,
            askers: FxHashMap::default(),
            bytes: 0,
        }
    }

    /// Its objects.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    pub(crate) fn revision(&self, id: Id) -> u64 {
        self.entries[id.index()].revision
    }

    /// The bytes that the values take.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn state(&self, id: Id) -> &State {
        &self.entries[id.index()].state
    }

    pub(super) fn settled(&self, id: Id) -> Option<&Outcome> {
        if let State::Settled(outcome) = self.state(id) { Some(outcome) } else { None }
    }

    pub(super) fn set_state(&mut self, id: Id, state: State) -> State {
        let size = |state: &State| {
            if let State::Settled(Ok(Some(value))) = state { value.extent().bytes } else { 0 }
        };
        let entry = &mut self.entries[id.index()];
        self.bytes = self.bytes.saturating_sub(size(&entry.state)).saturating_add(size(&state));
        entry.revision += 1;
        std::mem::replace(&mut entry.state, state)
    }

    /// Replaces what a parameter depends on.
    pub(super) fn set_questions(&mut self, id: Id, questions: Vec<Question>) {
        for question in std::mem::take(&mut self.entries[id.index()].questions) {
            if self.askers.get_mut(&question).is_some_and(|askers| askers.remove(&id) && askers.is_empty()) {
                self.askers.remove(&question);
            }
        }
        for question in &questions {
            self.askers.entry(question.clone()).or_default().insert(id);
        }
        self.entries[id.index()].questions = questions;
    }

    /// The parameters that looked for this object, or for one of its name in its place.
    pub(super) fn askers_of(&self, id: Id) -> Vec<Id> {
        let node = &self.tree[id];
        let Some(container) = node.container else { return Vec::new() };
        self.askers.get(&(container, node.name.clone())).into_iter().flatten().copied().collect()
    }

    /// Makes these parameters stale, with all that depend on them. Gives each with what it was.
    pub(super) fn invalidate(&mut self, mut unvisited: Vec<Id>) -> Vec<(Id, Outcome)> {
        let mut before = Vec::new();
        while let Some(id) = unvisited.pop() {
            if let State::Settled(outcome) = self.set_state(id, State::Stale) {
                before.push((id, outcome));
                unvisited.extend(self.askers_of(id));
            }
        }
        before
    }

    /// Takes in what was done to the tree. Gives the parameters that this makes stale, each with what it was.
    pub(super) fn follow_tree(&mut self) -> Vec<(Id, Outcome)> {
        let (known, changes) = (self.entries.len(), self.tree.take_changes());
        self.entries.resize(self.tree.len(), Entry::default());
        let typed = changes
            .iter()
            .filter(|&&id| *self.tree[id].name == *"_type")
            .filter_map(|&id| self.tree[id].container);
        let mut stale: Vec<Id> = changes.iter().copied().chain(typed).collect();
        for &id in changes.iter().filter(|id| id.index() >= known) {
            stale.extend(self.askers_of(id));
            let node = &self.tree[id];
            let owner = node.container.unwrap_or(Id::TOP);
            // A parameter in a new scope-extending attribute answers questions that were put to the level above.
            let above = self.tree[owner].container.filter(|_| self.tree[owner].role == Role::Attribute);
            let questions =
                above.map(|above| (above, node.name.clone())).into_iter().chain([(owner, "".into())]);
            stale.extend(questions.filter_map(|question| self.askers.get(&question)).flatten());
        }
        let mut before = self.invalidate(stale);
        let added = changes.into_iter().filter(|&id| id.index() >= known && self.tree.is_parameter(id));
        before.extend(added.map(|id| (id, Ok(None))));
        before
    }

    /// The error for reading a parameter that has no value.
    pub(super) fn lack(&self, id: Id) -> Error {
        const CAUSE: &str = "the cause: ";
        let path = self.tree.path(id);
        let Some(Err(cause)) = self.settled(id) else {
            return Error::new(ErrorKind::Name, format!("`{path}` has no value"));
        };
        let first_cause = cause.help().iter().find(|help| help.starts_with(CAUSE)).cloned();
        Error::new(cause.kind(), format!("`{path}` has an error"))
            .with_help(first_cause.unwrap_or_else(|| format!("{CAUSE}in `{path}`, {cause}")))
    }
}
