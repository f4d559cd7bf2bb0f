//! Cuts a script into statements, a line at a time, so that standard input can be answered as it arrives.

use super::lexicon::{Enclosure, Lexicon};

/// One statement of a script.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Piece {
    /// Its text, which may have several lines.
    pub text: String,
    /// The line that it starts on, counted from 1.
    pub line: usize,
}

/// Gathers lines until they make a statement: until no bracket, string or comment is open, and no operator ends them.
#[derive(Debug)]
pub struct Splitter {
    lexicon: &'static Lexicon,
    piece: Piece,
    lines: usize,
    /// The string or comment that is open.
    within: Option<Enclosure>,
    open_brackets: usize,
    /// The last character that is neither white space nor comment.
    last: Option<char>,
}

impl Splitter {
    /// The state before a script's first line.
    pub fn new(lexicon: &'static Lexicon) -> Self {
        Self { lexicon, piece: Piece::default(), lines: 0, within: None, open_brackets: 0, last: None }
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
        while let Some(after) = self.scan(rest) {
            rest = after;
        }
        let goes_on = self.last.is_some_and(|last| self.lexicon.continuations.contains(last));
        (self.within.is_none() && self.open_brackets == 0 && !goes_on).then(|| self.finish())?
    }

    /// Whether the lines so far leave a statement, or a comment, open.
    pub fn is_unfinished(&self) -> bool {
        self.last.is_some() || self.within.is_some()
    }

    /// The length of the unfinished statement, in bytes.
    pub fn pending_bytes(&self) -> usize {
        self.piece.text.len()
    }

    /// Gives whatever is unfinished, unless it is only white space and closed comments.
    pub fn finish(&mut self) -> Option<Piece> {
        let ended = std::mem::replace(self, Self { lines: self.lines, ..Self::new(self.lexicon) });
        ended.is_unfinished().then_some(ended.piece)
    }

    /// Steps over a character of code, an opening mark, or the rest of what is open. `None` at the end of the line.
    fn scan<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        if let Some(enclosure) = self.within {
            return self.lexicon.close(enclosure, text).inspect(|_| self.within = None);
        }
        if let Some((enclosure, inside)) = self.lexicon.open(text) {
            if let Enclosure::String(quote) = enclosure {
                self.last = Some(quote);
            }
            self.within = Some(enclosure);
            return Some(inside);
        }
        let next = text.chars().next()?;
        match next {
            '(' | '[' | '{' => self.open_brackets += 1,
            ')' | ']' | '}' => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        self.last = Some(next).filter(|next| !next.is_whitespace()).or(self.last);
        Some(&text[next.len_utf8()..])
    }
}
