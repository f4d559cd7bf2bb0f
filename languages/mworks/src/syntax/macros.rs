//! The part of the parser that expands macros. It reads a body or an argument in place, so each keeps its grouping.

use std::sync::Arc;

use deferent_core::{Label, NodeId, Result, counted};

use super::Parser;
use crate::loaded::Loaded;
use crate::snippet::{Dialect, Snippet};

impl<const FOLDS: bool> Parser<'_, '_, FOLDS> {
    /// If `name`, which was just read, is a macro or a macro's parameter: what it stands for.
    pub(super) fn expand(&mut self, name: &Label, start: usize) -> Result<Option<NodeId>> {
        if self.snippet.dialect == Dialect::Plain {
            return Ok(None);
        }
        if let Some(argument) = self.snippet.argument(name).cloned() {
            // An argument belongs to the caller, who may well use the same macro in it.
            let callee = self.expanding.pop();
            let node = self.read_in_place(argument, start);
            self.expanding.extend(callee);
            return node.map(Some);
        }
        let Some(definition) = self.cx.state::<Loaded>().and_then(|loaded| loaded.macros.get(name)) else {
            return Ok(None);
        };
        let (parameters, arguments) = match &definition.parameters {
            Some(parameters) => (&parameters[..], self.macro_arguments()?),
            None => (&[][..], Vec::new()),
        };
        if arguments.len() != parameters.len() {
            let message = format!(
                "the macro `{name}` takes {}, but was given {}",
                counted(parameters.len(), "argument"),
                arguments.len()
            );
            return Err(self.error(message, start, self.end));
        }
        if self.expanding.contains(name) {
            return Err(self.error(format!("the macro `{name}` uses itself"), start, self.end));
        }
        self.expanding.push(name.clone());
        let node = self.read_in_place(
            Snippet {
                arguments: parameters.iter().cloned().zip(arguments).collect(),
                ..definition.body.clone()
            },
            start,
        );
        self.expanding.pop();
        node.map(Some)
    }

    fn macro_arguments(&mut self) -> Result<Vec<Snippet>> {
        let (open, mut arguments) = (self.start(), Vec::new());
        self.expect("(")?;
        while if arguments.is_empty() { !self.is_at(")") } else { self.accept(",") } {
            let range = self.position..self.find_outside(&[',', ')']);
            self.cx.charge(range.len())?;
            self.advance(range.len());
            arguments.push(Snippet { range, ..self.snippet.clone() });
        }
        self.close(")", open).map(|()| arguments)
    }

    /// One expression; or several items, as in `color = 1, 0, 0`, to be spread out where they are used.
    fn spread(&mut self) -> Result<NodeId> {
        let start = self.start();
        match self.items()? {
            items if items.len() == 1 => Ok(items[0]),
            items => self.push_form(super::Syntax::Items, items, start),
        }
    }

    /// Reads `snippet` as one operand, in place of the text from `start` to here.
    fn read_in_place(&mut self, snippet: Snippet, start: usize) -> Result<NodeId> {
        const STEPS_PER_READING: usize = 256;
        self.cx.charge(STEPS_PER_READING + snippet.range.len())?;
        let is_users = Arc::ptr_eq(&snippet.source, &self.outermost.source)
            && self.outermost.range.contains(&snippet.range.start);
        let site = Some(self.span(start)).filter(|_| !is_users);
        let (position, end, outer_site) = (self.position, self.end, std::mem::replace(&mut self.site, site));
        self.position = snippet.range.start;
        let outer = std::mem::replace(&mut self.snippet, snippet);
        let node = self.nested(Self::spread).and_then(|node| self.expect_end().map(|()| node));
        (self.snippet, self.position, self.end, self.site) = (outer, position, end, outer_site);
        node
    }
}
