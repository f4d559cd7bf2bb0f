//! Reads an experiment's files. Nothing here parses or evaluates an expression: each is found, and handed on as text.

mod collector;
mod expansion;
mod files;
mod quotes;
mod readings;
mod scanner;
mod syntax;
mod xml;

use std::path::{Path, PathBuf};

use deferent_core::{BinaryOp, Context, Label, Result};

use self::collector::Collector;
use crate::snippet::{Macros, Snippet};

/// What an experiment declares, each kind in the order of its files.
#[derive(Debug, Default)]
pub(crate) struct Experiment {
    pub variables: Vec<Variable>,
    /// Those at the top level, which run at load.
    pub assignments: Vec<Assignment>,
    pub selections: Vec<Selection>,
    /// The timers that its actions start.
    pub timers: Vec<Label>,
    /// The tags of its blocks, trials, lists and protocols, which `num_accepted` takes.
    pub selectables: Vec<Label>,
    /// The tags of everything else that it declares: stimuli, sounds, devices, states.
    pub components: Vec<Label>,
    pub macros: Macros,
    /// Its Python files, joined to the experiment's folder.
    pub python_files: Vec<PathBuf>,
    /// Every other expression, protocols included.
    pub uses: Vec<Use>,
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub name: Label,
    /// Where it is declared.
    pub place: Snippet,
    pub default: Datum,
}

#[derive(Debug)]
pub(crate) struct Assignment {
    /// A name, with any subscripts. A system variable's starts with `#`.
    pub target: Snippet,
    /// The operator in front of the `=`, if any.
    pub operator: Option<BinaryOp>,
    pub value: Datum,
}

/// A value, as a file gives it.
#[derive(Debug)]
pub(crate) enum Datum {
    Expression(Snippet),
    /// A plain number, which must fit the type, or else an expression that is cast to it.
    Number(NumberType, Snippet),
    Text(String),
    /// Items as in a list, without the brackets. There may be none.
    Items(Snippet),
    List(Vec<Datum>),
    Dictionary(Vec<(Datum, Datum)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberType {
    Boolean,
    Integer,
    Float,
}

/// A selection variable, with the parameters that were given.
#[derive(Debug)]
pub(crate) struct Selection {
    pub name: Label,
    pub place: Snippet,
    /// Items as in a list.
    pub values: Snippet,
    /// The parameter `selection`: a bare word, with macros and quotes resolved.
    pub order: Option<Snippet>,
    /// A bare word, as for `order`.
    pub sampling_method: Option<Snippet>,
    pub nsamples: Option<Snippet>,
    pub advance_on_accept: Option<Snippet>,
    pub autoreset: Option<Snippet>,
}

/// Text that `check` looks at.
#[derive(Debug)]
pub(crate) struct Use {
    pub text: Snippet,
    pub reading: Reading,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// One or more items. Every name must be a variable, and every function known.
    Strict,
    /// As `Strict`, but the parameter may be of any kind: a name may be a component's, and a lone word may be a keyword.
    Lenient,
    /// Text without quotes, in which `$name`, `${name}` and `$(expression)` are interpolated.
    Message,
    /// What is assigned to: a variable, with any subscripts.
    Target,
}

/// Reads the experiment in an `.mwel` or an `.xml` file, and in those that it includes.
pub(crate) fn read(cx: &mut Context, path: &Path) -> Result<Experiment> {
    let mut collector = Collector::new(cx, path);
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml")) {
        xml::read(&mut collector, path)?;
    } else {
        expansion::read(&mut collector, path)?;
    }
    Ok(collector.experiment)
}
