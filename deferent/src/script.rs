//! Scripts: statements one after another, in a file or on a stream.

use std::fmt;
use std::sync::Arc;

use deferent_core::{Piece, Splitter};

use crate::world::World;
use crate::{Error, Result};
use deferent_core::text::Lines;

/// One statement of a script, with its place there.
#[derive(Clone, Debug)]
pub struct Statement {
    script: Arc<str>,
    piece: Piece,
}

impl Statement {
    /// Its text, which may have several lines.
    pub fn text(&self) -> &str {
        &self.piece.text
    }

    /// The line that it starts on, counted from 1.
    pub fn line(&self) -> usize {
        self.piece.line
    }

    /// Gives an error in this statement its script's name and its line there.
    pub fn locate(&self, error: Error) -> Error {
        error.in_script(self.script.clone(), self.piece.line)
    }
}

/// The statements of a script, read as they are needed. [`Engine::statements`](crate::Engine::statements) makes one.
///
/// A statement ends with its line, unless a bracket, a string or a comment is still open, or an operator
/// ends the line. The script is UTF-8, or UTF-16 with a byte-order mark. After an error there are no more.
pub struct Statements<'r> {
    script: Arc<str>,
    lines: Option<Lines<'r>>,
    splitter: Splitter,
    most_bytes: usize,
}

impl<'r> Statements<'r> {
    pub(crate) fn new(world: &World, name: &str, reader: impl std::io::BufRead + 'r) -> Self {
        let (splitter, most_bytes) =
            (Splitter::new(world.language.rules().lexicon()), world.limits.0.source_size);
        Self { script: name.into(), lines: Some(Lines::new(reader, name)), splitter, most_bytes }
    }

    fn next_piece(&mut self) -> deferent_core::Result<Option<Piece>> {
        let Some(mut lines) = self.lines.take() else { return Ok(None) };
        while let Some(line) = lines.next(self.most_bytes.saturating_sub(self.splitter.pending_bytes()))? {
            if let Some(piece) = self.splitter.push(&line) {
                self.lines = Some(lines);
                return Ok(Some(piece));
            }
        }
        Ok(self.splitter.finish())
    }
}

impl Iterator for Statements<'_> {
    type Item = Result<Statement>;

    fn next(&mut self) -> Option<Self::Item> {
        let piece = self.next_piece().map_err(Error::unplaced).transpose()?;
        Some(piece.map(|piece| Statement { script: self.script.clone(), piece }))
    }
}

impl fmt::Debug for Statements<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Statements").field("script", &self.script).finish_non_exhaustive()
    }
}
