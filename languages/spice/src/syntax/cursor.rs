//! Reads the pieces of a text. There is no separate lexer, since what a name may hold depends on where it stands.

use deferent_core::{Error, Result, Span, excerpt};

const NAME_ENDS: &str = "%()-^+*,/|&<>~=?![];\"";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor<'s> {
    /// From the start of the source to the end of the part being read.
    text: &'s str,
    /// Always past any blanks.
    position: usize,
    /// Where the last piece ended.
    previous_end: usize,
}

impl<'s> Cursor<'s> {
    pub fn new(text: &'s str) -> Self {
        Self::between(text, 0, text.len())
    }

    fn between(text: &'s str, start: usize, end: usize) -> Self {
        let mut cursor = Self { text: &text[..end], position: start, previous_end: start };
        cursor.take(0);
        cursor
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn rest(&self) -> &'s str {
        &self.text[self.position..]
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    /// From `start` to the end of the last piece.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.previous_end.max(start))
    }

    pub fn text_since(&self, start: usize) -> &'s str {
        &self.text[self.since(start).range()]
    }

    /// Takes `len` bytes, and passes the blanks after them.
    pub fn take(&mut self, len: usize) -> &'s str {
        let (taken, rest) = self.rest().split_at(len);
        self.previous_end = self.position + len;
        self.position = self.text.len() - rest.trim_start().len();
        taken
    }

    pub fn take_until(&mut self, ends: impl Fn(char) -> bool) -> &'s str {
        self.take(self.rest().find(|c: char| c.is_whitespace() || ends(c)).unwrap_or(self.rest().len()))
    }

    /// Takes an operator or a bracket if it is next. A word must not run on into a name.
    pub fn eat(&mut self, symbol: &str) -> bool {
        let runs_on = |after: &str| {
            symbol.starts_with(char::is_alphabetic)
                && after.starts_with(|c: char| !c.is_whitespace() && !NAME_ENDS.contains(c))
        };
        let is_next = self.rest().strip_prefix(symbol).is_some_and(|after| !runs_on(after));
        if is_next {
            self.take(symbol.len());
        }
        is_next
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    pub fn expect_end(&self) -> Result<()> {
        if self.is_at_end() { Ok(()) } else { Err(self.expected("the end")) }
    }

    pub fn expected(&self, wanted: &str) -> Error {
        let mut ahead = *self;
        let found = match ahead.take_until(|c| NAME_ENDS.contains(c)) {
            "" => ahead.take(self.rest().chars().next().map_or(0, char::len_utf8)),
            word => word,
        };
        let found = if found.is_empty() { "the end".to_owned() } else { format!("`{}`", excerpt(found)) };
        Error::syntax(format!("expected {wanted}, but found {found}"), ahead.since(self.position))
    }

    /// Takes a name, bare or in quotes.
    pub fn name(&mut self, colon_ends_it: bool, wanted: &str) -> Result<&'s str> {
        self.quoted_or_until(|c| NAME_ENDS.contains(c) || (colon_ends_it && c == ':'), wanted)
    }

    /// Takes an argument of `v()` and its kin.
    pub fn node(&mut self) -> Result<&'s str> {
        self.quoted_or_until(|c| ",)".contains(c), "the name of a node or a device")
    }

    fn quoted_or_until(&mut self, ends: impl Fn(char) -> bool, wanted: &str) -> Result<&'s str> {
        if let Some(after) = self.rest().strip_prefix('"') {
            let len = after.find('"').ok_or_else(|| {
                Error::syntax("this quote is never closed", Span::new(self.position, self.position + 1))
            })?;
            self.take(len + 2);
            return Ok(&after[..len]);
        }
        let before = *self;
        Some(self.take_until(ends)).filter(|name| !name.is_empty()).ok_or_else(|| before.expected(wanted))
    }

    /// Takes the name of one vector, which may be written as `v(out)`.
    pub fn vector_name(&mut self) -> Result<String> {
        let name = self.name(false, "the name of a vector")?;
        if self.previous_end < self.position || !self.eat("(") {
            return Ok(name.to_owned());
        }
        let node = self.node()?;
        self.expect(")").map(|()| format!("{name}({node})"))
    }

    /// All that is left, less a final `;` and any quotes around the whole.
    pub fn body(&self) -> Self {
        let rest = self.rest().trim_end().trim_end_matches(';');
        let is_quoted = ['"', '\''].iter().any(|&quote| {
            rest.strip_prefix(quote)
                .and_then(|inner| inner.strip_suffix(quote))
                .is_some_and(|inner| !inner.contains(quote))
        });
        Self::between(
            self.text,
            self.position + usize::from(is_quoted),
            self.position + rest.len() - usize::from(is_quoted),
        )
    }

    /// After an opening parenthesis: takes all up to its partner, and gives the parts between the outermost commas.
    pub fn arguments(&mut self) -> Result<Vec<Self>> {
        let (mut parts, mut start, mut depth, mut is_quoted) = (Vec::new(), self.position, 0_usize, false);
        for (at, byte) in (self.position..).zip(self.rest().bytes()) {
            match byte {
                b'"' => is_quoted = !is_quoted,
                _ if is_quoted => {}
                b'(' | b'[' => depth += 1,
                b',' | b')' if depth == 0 => {
                    parts.push(Self::between(self.text, std::mem::replace(&mut start, at + 1), at));
                    if byte == b')' {
                        self.take(start - self.position);
                        return Ok(if matches!(parts[..], [only] if only.is_at_end()) {
                            Vec::new()
                        } else {
                            parts
                        });
                    }
                }
                b')' | b']' => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        self.take(self.rest().len());
        Err(self.expected("`)`"))
    }
}
