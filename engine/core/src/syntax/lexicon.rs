//! Tells code from strings and comments.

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

/// A stretch of text that is not code.
#[derive(Clone, Copy, Debug)]
pub(super) enum Enclosure {
    /// A string, with its quote.
    String(char),
    LineComment,
    /// A comment, with the mark that closes it.
    BlockComment(&'static str),
}

impl Lexicon {
    /// If `text` starts with a string or a comment: which, and the text after its opening mark.
    pub(super) fn open<'t>(&self, text: &'t str) -> Option<(Enclosure, &'t str)> {
        if let Some(inside) = self.line_comment.and_then(|mark| text.strip_prefix(mark)) {
            return Some((Enclosure::LineComment, inside));
        }
        if let Some((open, close)) = self.block_comment
            && let Some(inside) = text.strip_prefix(open)
        {
            return Some((Enclosure::BlockComment(close), inside));
        }
        let mut characters = text.chars();
        let quote = characters.next().filter(|&first| self.quotes.contains(first))?;
        Some((Enclosure::String(quote), characters.as_str()))
    }

    /// The text after the end of `enclosure`, if that ends in `inside`.
    pub(super) fn close<'t>(&self, enclosure: Enclosure, inside: &'t str) -> Option<&'t str> {
        match enclosure {
            Enclosure::LineComment => Some(inside.split_once('\n').map_or("", |(_, after)| after)),
            Enclosure::BlockComment(close) => inside.split_once(close).map(|(_, after)| after),
            Enclosure::String(quote) => {
                let mut characters = inside.chars();
                loop {
                    match characters.next()? {
                        next if next == quote => return Some(characters.as_str()),
                        '\\' if self.has_escapes => _ = characters.next(),
                        _ => {}
                    }
                }
            }
        }
    }

    /// The characters outside strings and comments, with their positions. A quote that is never closed opens nothing.
    pub(crate) fn code(&self, source: &str) -> impl Iterator<Item = (usize, char)> {
        let (mut rest, mut all_closed) = (source, true);
        std::iter::from_fn(move || {
            while all_closed && let Some((enclosure, inside)) = self.open(rest) {
                let after = self.close(enclosure, inside);
                // Searching again from each later quote would take quadratic time.
                all_closed = after.is_some();
                rest = after.unwrap_or(rest);
            }
            let (position, next) = (source.len() - rest.len(), rest.chars().next()?);
            rest = &rest[next.len_utf8()..];
            Some((position, next))
        })
    }
}
