//! Expressions as text, which is how they travel from an experiment's files to the parser.

use std::ops::Range;
use std::sync::Arc;

use deferent_core::{Error, Label, Source, Span};
use rustc_hash::FxHashMap;

/// A piece of a source that holds an expression.
#[derive(Clone, Debug)]
pub(crate) struct Snippet {
    pub source: Arc<Source>,
    pub range: Range<usize>,
    pub dialect: Dialect,
    /// If this is in the body of a macro: what each parameter stands for.
    pub arguments: Arc<[(Label, Snippet)]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// Macros are expanded, and comments are white space.
    Mwel,
    /// Neither: XML, the inside of a string, and an MWEL string that has lost its quotes.
    Plain,
}

impl Snippet {
    /// The whole of a source.
    pub fn whole(source: Arc<Source>, dialect: Dialect) -> Self {
        Self { range: 0..source.text.len(), source, dialect, arguments: Arc::default() }
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    pub fn span(&self) -> Span {
        Span::new(self.range.start, self.range.end)
    }

    /// What this stands for, if it is just a macro's parameter; or else itself.
    pub fn followed(&self) -> &Self {
        std::iter::successors(Some(self), |snippet| snippet.argument(snippet.text().trim()))
            .last()
            .unwrap_or(self)
    }

    /// What a macro's parameter of this name stands for.
    pub fn argument(&self, name: &str) -> Option<&Self> {
        self.arguments.iter().find(|(parameter, _)| **parameter == *name).map(|(_, argument)| argument)
    }

    /// The variable that a target names: what comes before its subscripts.
    pub fn variable(&self) -> &str {
        let name = self.followed().text().split('[').next().unwrap_or_default().trim();
        self.followed().argument(name).map_or(name, |argument| argument.followed().text().trim())
    }

    /// Places an error here, unless it has a more exact place.
    pub fn locate(&self, error: Error) -> Error {
        error.at(self.span()).within(&self.source)
    }
}

/// `%define name = body`, or `%define name(parameters) body`.
#[derive(Clone, Debug)]
pub(crate) struct Macro {
    pub parameters: Option<Vec<Label>>,
    pub body: Snippet,
}

pub(crate) type Macros = FxHashMap<Label, Macro>;
