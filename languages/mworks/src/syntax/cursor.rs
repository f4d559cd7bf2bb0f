//! Reading the text. There is no separate lexer: what a character means depends on where the parser is.

use deferent_core::{Error, Label, Result, Span, excerpt};

use super::Parser;
use crate::snippet::Dialect;

fn continues_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

impl<const FOLDS: bool> Parser<'_, '_, FOLDS> {
    pub(super) fn rest(&self) -> &str {
        &self.snippet.source.text[self.position..self.snippet.range.end]
    }

    /// Moves past white space, and gives the position there.
    pub(super) fn start(&mut self) -> usize {
        loop {
            self.position += self.rest().len() - self.rest().trim_ascii_start().len();
            match comment_len(self.rest()).filter(|_| self.snippet.dialect != Dialect::Plain) {
                Some(len) => self.position += len,
                None => return self.position,
            }
        }
    }

    /// Takes `len` bytes.
    pub(super) fn advance(&mut self, len: usize) {
        self.position += len;
        self.end = self.position;
    }

    pub(super) fn is_at(&mut self, mark: &str) -> bool {
        self.start();
        self.rest().starts_with(mark)
    }

    pub(super) fn accept(&mut self, mark: &str) -> bool {
        let found = self.is_at(mark);
        if found {
            self.advance(mark.len());
        }
        found
    }

    pub(super) fn expect(&mut self, mark: &str) -> Result<()> {
        if self.accept(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    /// Takes the bracket that closes the one at `open`.
    pub(super) fn close(&mut self, mark: &str, open: usize) -> Result<()> {
        if self.start() == self.snippet.range.end {
            return Err(self
                .error("this bracket is never closed", open, open + 1)
                .with_help(format!("add `{mark}`")));
        }
        self.expect(mark)
    }

    /// The name that the text starts with, or nothing.
    pub(super) fn word(&self) -> &str {
        let rest = self.rest();
        if rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            &rest[..rest.find(|c| !continues_name(c)).unwrap_or(rest.len())]
        } else {
            ""
        }
    }

    /// Takes a word, in any case.
    pub(super) fn accept_word(&mut self, word: &str) -> bool {
        self.start();
        let found = self.word().eq_ignore_ascii_case(word);
        if found {
            self.advance(word.len());
        }
        found
    }

    /// Takes a name that starts right here.
    pub(super) fn name(&mut self) -> Option<Label> {
        let name: Label = Some(self.word()).filter(|word| !word.is_empty())?.into();
        self.advance(name.len());
        Some(name)
    }

    /// Where the text from `start` to the last thing taken is, as far as the user is concerned.
    pub(super) fn span(&self, start: usize) -> Span {
        self.site.unwrap_or(Span::new(start, self.end.max(start)))
    }

    pub(super) fn error(&self, message: impl Into<String>, start: usize, end: usize) -> Error {
        Error::syntax(message, self.site.unwrap_or(Span::new(start, end)))
    }

    pub(super) fn unexpected(&mut self, wanted: &str) -> Error {
        let start = self.start();
        let len = self.word().len().max(self.rest().chars().next().map_or(0, char::len_utf8));
        let found =
            if len == 0 { "the end".to_owned() } else { format!("`{}`", excerpt(&self.rest()[..len])) };
        let error = self.error(format!("expected {wanted}, found {found}"), start, start + len);
        match &self.rest()[..len] {
            "^" => error.with_help("a power is written `pow(x, y)`"),
            "?" => error.with_help("there is no `?:`; `[b, a][(int)condition]` chooses a value"),
            "&" | "|" => error.with_help("there are no bit operators; the logical ones are `&&` and `||`"),
            _ => error,
        }
    }

    /// The position of the first of `stops` that is outside brackets, strings and comments; or else of the end.
    pub(super) fn find_outside(&self, stops: &[char]) -> usize {
        let (mut rest, mut depth, mut quote) = (self.rest(), 0usize, None);
        while let Some(next) = rest.chars().next() {
            let mut len = next.len_utf8();
            match (quote, next) {
                (Some(_), '\\') => len += rest[1..].chars().next().map_or(0, char::len_utf8),
                (Some(open), _) => quote = Some(open).filter(|&open| open != next),
                (None, _) if depth == 0 && stops.contains(&next) => break,
                (None, '\'' | '"') => quote = Some(next),
                (None, '(' | '[' | '{') => depth += 1,
                (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
                // A comment that is never closed is searched once, and not again from each `/*` in it.
                (None, '/') if rest[1..].starts_with(['/', '*']) => {
                    len = comment_len(rest).unwrap_or(rest.len())
                }
                (None, _) => {}
            }
            rest = &rest[len..];
        }
        self.snippet.range.end - rest.len()
    }
}

/// The length of the comment that `text` starts with. Block comments nest.
fn comment_len(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let (mut rest, mut depth) = (text.strip_prefix("/*")?.as_bytes(), 1usize);
    while depth > 0 {
        (rest, depth) = match rest {
            [b'*', b'/', after @ ..] => (after, depth - 1),
            [b'/', b'*', after @ ..] => (after, depth + 1),
            _ => (rest.get(1..)?, depth),
        };
    }
    Some(text.len() - rest.len())
}
