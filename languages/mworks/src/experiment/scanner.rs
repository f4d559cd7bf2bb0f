//! Moves over MWEL text, and finds where an expression ends without parsing it.

use std::ops::Range;

use deferent_core::{Error, Result, Span, excerpt};
use rustc_hash::FxHashSet;

/// Where an expression stands, which decides what ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// The rest of a statement.
    Statement,
    /// After the `=` of a declaration, where parameters and children may follow.
    Default,
    /// A named parameter's value.
    Named,
    /// The only thing between a declaration's brackets. It may take several lines.
    Unnamed,
    /// An argument of an expression macro.
    Argument,
    Subscript,
}

impl Position {
    fn terminators(self) -> &'static [u8] {
        match self {
            Self::Statement | Self::Default => b"\n;}",
            Self::Named => b"\n;)",
            Self::Unnamed => b";)",
            Self::Argument => b",)",
            Self::Subscript => b"\n]",
        }
    }
}

pub(super) struct Scanner<'t> {
    text: &'t str,
    pub at: usize,
    /// Brackets found to have no partner. They count as plain characters, and so hide no later line.
    unclosed: FxHashSet<usize>,
    /// The start of a comment that runs to the end of the text.
    pub open_comment: Option<usize>,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, range: Range<usize>) -> Self {
        Self { text: &text[..range.end], at: range.start, unclosed: FxHashSet::default(), open_comment: None }
    }

    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The next byte that is neither a blank nor in a comment. A newline is not a blank.
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match self.rest() {
                [b' ' | b'\t' | b'\r', ..] => self.at += 1,
                [b'/', b'/', ..] => self.skip_while(|byte| byte != b'\n'),
                [b'/', b'*', ..] => self.skip_block_comment(),
                rest => return rest.first().copied(),
            }
        }
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        self.at += self.rest().iter().take_while(|&&byte| wanted(byte)).count();
    }

    fn skip_block_comment(&mut self) {
        let (start, mut depth) = (self.at, 0_usize);
        loop {
            match self.rest() {
                [b'/', b'*', ..] => (self.at, depth) = (self.at + 2, depth + 1),
                [b'*', b'/', ..] => (self.at, depth) = (self.at + 2, depth - 1),
                [_, ..] => self.at += 1,
                [] => (self.open_comment, depth) = (Some(start), 0),
            }
            if depth == 0 {
                return;
            }
        }
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.peek().is_some() && self.rest().starts_with(token.as_bytes());
        self.at += if found { token.len() } else { 0 };
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    pub fn skip_separators(&mut self) {
        while self.eat("\n") || self.eat(";") {}
    }

    /// A name, which may hold the `$name` and `${name}` parts of a replicator.
    pub fn name(&mut self) -> Option<Range<usize>> {
        self.peek().filter(|&byte| is_name_part(byte) && !byte.is_ascii_digit())?;
        let start = self.at;
        self.skip_word();
        Some(start..self.at)
    }

    fn skip_word(&mut self) {
        self.skip_while(is_name_part);
        while self.text[..self.at].ends_with('$') && self.rest().starts_with(b"{") {
            self.at += 1;
            self.skip_while(is_name_part);
            self.at += usize::from(self.rest().starts_with(b"}"));
            self.skip_while(is_name_part);
        }
    }

    /// A string with its quotes, if a whole one is next.
    pub fn string(&mut self) -> Option<Range<usize>> {
        let quote = self.peek().filter(|byte| matches!(byte, b'\'' | b'"'))?;
        let start = self.at;
        let closed = self.skip_string(quote);
        self.at = if closed { self.at } else { start };
        closed.then_some(start..self.at)
    }

    /// Returns whether the string is closed on its line.
    fn skip_string(&mut self, quote: u8) -> bool {
        self.at += 1;
        loop {
            match self.rest() {
                [] | [b'\n', ..] => return false,
                [b'\\', escaped, ..] if *escaped != b'\n' => self.at += 2,
                [byte, ..] => {
                    self.at += 1;
                    if *byte == quote {
                        return true;
                    }
                }
            }
        }
    }

    /// Moves over a string, a word or one other character, and returns its first byte.
    pub fn token(&mut self) -> Option<u8> {
        let first = self.peek()?;
        match first {
            b'\'' | b'"' => _ = self.skip_string(first),
            _ if is_name_part(first) => self.skip_word(),
            _ => self.at = self.text.ceil_char_boundary(self.at + 1),
        }
        Some(first)
    }

    /// Moves over `name =`, if that is next.
    pub fn parameter_name(&mut self) -> Option<Range<usize>> {
        let start = self.at;
        let name = self.name().filter(|_| !self.eat("==") && self.eat("="));
        self.at = if name.is_some() { self.at } else { start };
        name
    }

    /// The extent of an expression, however malformed, without the blanks and comments around it.
    pub fn expression(&mut self, position: Position) -> Range<usize> {
        let mut extent: Option<Range<usize>> = None;
        let mut previous = "";
        while let Some(first) = self.peek().filter(|byte| !position.terminators().contains(byte)) {
            if position == Position::Default && self.is_at_declaration_part(previous, first) {
                break;
            }
            let start = self.at;
            self.skip_group();
            if first != b'\n' {
                extent.get_or_insert(start..start).end = self.at;
                previous = &self.text[start..self.at];
            }
        }
        extent.unwrap_or(self.at..self.at)
    }

    /// Whether a declaration's parameters or children start here, rather than a call's arguments.
    fn is_at_declaration_part(&mut self, previous: &str, first: u8) -> bool {
        let may_call_or_cast = previous.starts_with(|c: char| c.is_ascii_alphabetic() || c == '(');
        match first {
            b'(' if may_call_or_cast && ends_operand(previous) => self.is_at_named_parameters(),
            b'(' | b'{' => ends_operand(previous),
            _ => false,
        }
    }

    fn is_at_named_parameters(&mut self) -> bool {
        let start = self.at;
        self.at += 1;
        self.skip_separators();
        let is_named = self.parameter_name().is_some();
        self.at = start;
        is_named
    }

    /// Moves over one token, or over a pair of brackets with all that they hold.
    fn skip_group(&mut self) {
        let start = self.at;
        let mut open: Vec<(usize, u8)> = Vec::new();
        while let Some(first) = self.token() {
            match first {
                b'(' | b'[' | b'{' if self.unclosed.contains(&(self.at - 1)) => {}
                b'(' => open.push((self.at - 1, b')')),
                b'[' => open.push((self.at - 1, b']')),
                b'{' => open.push((self.at - 1, b'}')),
                b')' | b']' | b'}' | b';' if open.pop_if(|(_, closer)| *closer == first).is_none() => break,
                _ => {}
            }
            if open.is_empty() {
                return;
            }
        }
        self.unclosed.extend(open.iter().map(|(at, _)| *at));
        self.at = start + 1;
    }

    pub fn expected(&mut self, what: &str) -> Error {
        let first = self.peek();
        let start = self.at;
        self.token();
        let (found, end) = match first {
            None => ("the end of the file".to_owned(), start),
            Some(b'\n') => ("the end of the line".to_owned(), start),
            Some(_) => (format!("`{}`", excerpt(&self.text[start..self.at])), self.at),
        };
        Error::syntax(format!("expected {what}, but found {found}"), Span::new(start, end))
    }
}

fn is_name_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$')
}

fn ends_operand(token: &str) -> bool {
    let is_operator = ["and", "or", "not"].iter().any(|word| token.eq_ignore_ascii_case(word));
    !is_operator && token.bytes().last().is_some_and(|last| is_name_part(last) || b")]}'\".".contains(&last))
}
