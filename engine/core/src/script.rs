//! Cuts a script into statements, a line at a time, so that standard input can be answered as it arrives.

/// As much of a language's syntax as it takes to find where a statement ends.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    /// The characters that open and close a string.
    pub quotes: &'static str,
    /// Whether a backslash in a string protects the next character.
    pub has_escapes: bool,
    /// What starts a comment that runs to the end of the line.
    pub line_comment: Option<&'static str>,
    /// What opens and closes a comment that may span lines.
    pub block_comment: Option<(&'static str, &'static str)>,
    /// The characters that, at the end of a line, show that the statement goes on.
    pub continuations: &'static str,
}

/// One statement of a script.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Piece {
    /// Its text, which may have several lines.
    pub text: String,
    /// The line that it starts on, counted from 1.
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Within {
    Code,
    String(char),
    Comment(&'static str),
}

/// Gathers lines until they make a statement: until no bracket, string or comment is open, and no operator ends them.
#[derive(Debug)]
pub struct Splitter {
    lexicon: &'static Lexicon,
    piece: Piece,
    lines: usize,
    within: Within,
    open_brackets: usize,
    /// The last character that is neither white space nor comment.
    last: Option<char>,
}

impl Splitter {
    /// The state before a script's first line.
    pub fn new(lexicon: &'static Lexicon) -> Self {
        Self {
            lexicon,
            piece: Piece::default(),
            lines: 0,
            within: Within::Code,
            open_brackets: 0,
            last: None,
        }
    }

    /// Takes the next line, without its line break. Gives the statement that it ends, if it ends one.
    pub fn push(&mut self, line: &str) -> Option<Piece> {
        self.lines += 1;
        if self.piece.line == 0 {
            self.piece.line = self.lines;
        } else {
            self.piece.text.push('\n');
        }
        self.piece.text.push_str(line);
        let mut rest = line;
        while let Some(next) = rest.chars().next() {
            rest = self.scan(next, rest);
        }
        let goes_on = self.last.is_some_and(|last| self.lexicon.continuations.contains(last));
        (self.within == Within::Code && self.open_brackets == 0 && !goes_on).then(|| self.finish())?
    }

    /// Whether the lines so far leave a statement, or a comment, open.
    pub fn is_unfinished(&self) -> bool {
        self.last.is_some() || self.within != Within::Code
    }

    /// The length of the unfinished statement, in bytes.
    pub fn pending_bytes(&self) -> usize {
        self.piece.text.len()
    }

    /// Gives whatever is unfinished, unless it is only white space and closed comments.
    pub fn finish(&mut self) -> Option<Piece> {
        let ended = std::mem::replace(self, Self { lines: self.lines, ..Self::new(self.lexicon) });
        (ended.last.is_some() || ended.within != Within::Code).then_some(ended.piece)
    }

    /// Steps over the character `next`, with which `text` starts, or over a longer mark.
    fn scan<'t>(&mut self, next: char, text: &'t str) -> &'t str {
        let after = &text[next.len_utf8()..];
        match self.within {
            Within::Comment(close) if text.starts_with(close) => {
                self.within = Within::Code;
                return &text[close.len()..];
            }
            Within::String(_) if next == '\\' && self.lexicon.has_escapes => {
                return after.strip_prefix(|_| true).unwrap_or("");
            }
            Within::String(quote) if next == quote => self.within = Within::Code,
            Within::Code => return self.scan_code(next, text).unwrap_or(after),
            Within::Comment(_) | Within::String(_) => {}
        }
        after
    }

    /// Gives the text after a comment's mark, if `text` starts with one.
    fn scan_code<'t>(&mut self, next: char, text: &'t str) -> Option<&'t str> {
        if self.lexicon.line_comment.is_some_and(|mark| text.starts_with(mark)) {
            return Some("");
        }
        if let Some((open, close)) = self.lexicon.block_comment.filter(|(open, _)| text.starts_with(open)) {
            self.within = Within::Comment(close);
            return Some(&text[open.len()..]);
        }
        match next {
            '(' | '[' | '{' => self.open_brackets += 1,
            ')' | ']' | '}' => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ if self.lexicon.quotes.contains(next) => self.within = Within::String(next),
            _ => {}
        }
        self.last = Some(next).filter(|next| !next.is_whitespace()).or(self.last);
        None
    }
}
