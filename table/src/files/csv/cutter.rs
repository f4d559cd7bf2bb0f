//! Cuts the text between records, while looking at as little of it as possible.

use deferent_core::text::io_error;
use deferent_core::{Error, ErrorKind, Result};
use memchr::{memchr, memchr_iter, memchr2, memrchr_iter, memrchr2};

use super::encoding::{Decoder, Failure};
use super::error_at;
use super::scanner::{Flaw, may_be_blank, without_last_blank};

const LONGEST_RECORD: usize = 64 << 20;
/// However long its lines are, a sample has this many.
const SAMPLE_LINES: u64 = 16;

/// Whole records.
pub struct Lines {
    pub text: Vec<u8>,
    /// How many lines of the file come before them.
    pub before: u64,
    pub count: u64,
}

pub struct Cutter {
    decoder: Decoder,
    name: String,
    /// What is decoded and not yet handed out. It starts at the start of a record.
    text: Vec<u8>,
    /// How many lines come before `text`.
    pub lines_before: u64,
}

impl Cutter {
    pub fn new(decoder: Decoder, name: &str) -> Self {
        Self { decoder, name: name.to_owned(), text: Vec::new(), lines_before: 0 }
    }

    /// The next lines, which stay to be read.
    pub fn sample(&mut self) -> Result<&[u8]> {
        while !self.decoder.has_ended
            && self.text.len() <= LONGEST_RECORD
            && count_lines(&self.text) < SAMPLE_LINES
        {
            self.fill()?;
        }
        let end = memrchr2(b'\n', b'\r', &self.text).filter(|_| !self.decoder.has_ended);
        Ok(&self.text[..end.unwrap_or(self.text.len())])
    }

    /// Passes over lines, whatever quotes they have, until `count` are behind or none is left.
    pub fn skip_to(&mut self, count: u64) -> Result<()> {
        let mut start = 0;
        while self.lines_before < count {
            if let Some(end) = memchr2(b'\n', b'\r', &self.settled()[start..]) {
                start = after_line_end(&self.text, start + end);
                self.lines_before += 1;
                if start <= self.settled().len() {
                    continue;
                }
            }
            self.text.drain(..start.max(self.settled().len()));
            start = 0;
            if self.decoder.has_ended {
                break;
            }
            self.fill()?;
        }
        self.text.drain(..start);
        Ok(())
    }

    /// The records of about one block.
    pub fn next(&mut self, delimiter: u8) -> Result<Option<Lines>> {
        loop {
            let Ends { last, open_quote } = find_ends(self.settled(), delimiter);
            let end = match (last, open_quote) {
                (_, None) if self.decoder.has_ended => self.text.len(),
                (Some(last), _) => after_line_end(&self.text, last),
                (None, Some(quote)) if self.decoder.has_ended => {
                    return Err(self.error_at(quote, &Flaw::Unclosed.error()));
                }
                (None, _) if self.text.len() > LONGEST_RECORD => return Err(self.too_long(open_quote)),
                (None, _) => {
                    self.fill()?;
                    continue;
                }
            };
            return Ok((end > 0).then(|| self.take(end)));
        }
    }

    /// The text without a last CR, which the next block may make a CR LF.
    fn settled(&self) -> &[u8] {
        self.text.strip_suffix(b"\r").filter(|_| !self.decoder.has_ended).unwrap_or(&self.text)
    }

    fn take(&mut self, end: usize) -> Lines {
        let rest = self.text.split_off(end);
        let text = std::mem::replace(&mut self.text, rest);
        let lines = Lines { before: self.lines_before, count: count_lines(&text), text };
        self.lines_before += lines.count;
        lines
    }

    fn fill(&mut self) -> Result<()> {
        self.decoder.fill(&mut self.text).map_err(|failure| match failure {
            Failure::Read(error) => io_error(&self.name, &error),
            Failure::File(error) => error,
            Failure::Line(error) => self.error_at(self.text.len(), &error),
        })
    }

    fn too_long(&self, open_quote: Option<usize>) -> Error {
        let error = Error::new(ErrorKind::Io, format!("the row is longer than {} MiB", LONGEST_RECORD >> 20));
        match open_quote {
            Some(quote) => self.error_at(quote, &error.with_help("a quote opens here, and may lack its end")),
            None => self.error_at(0, &error),
        }
    }

    fn error_at(&self, position: usize, cause: &Error) -> Error {
        error_at(&self.name, self.lines_before + count_lines(&self.text[..position]) + 1, cause)
    }
}

fn after_line_end(text: &[u8], end: usize) -> usize {
    end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 }
}

/// How many line ends there are.
fn count_lines(text: &[u8]) -> u64 {
    let mut count = memchr_iter(b'\n', text).count() as u64;
    if memchr(b'\r', text).is_some() {
        // Sums that fit in a byte are what the compiler vectorises best.
        for (bytes, next) in text.chunks(128).zip(text[1..].chunks(128)) {
            let returns = bytes.iter().zip(next).map(|(&byte, &next)| (byte == b'\r') & (next != b'\n'));
            count += u64::from(returns.map(u8::from).sum::<u8>());
        }
        count += u64::from(text.ends_with(b"\r"));
    }
    count
}

struct Ends {
    /// The last line end that is outside quotes.
    last: Option<usize>,
    /// The quote that is still open at the end of the text.
    open_quote: Option<usize>,
}

/// A lone quote after an ordinary character closes a cell or is plain text. Either way what follows is outside
/// quotes, so a search can start there, near the end, and need not follow every quote from the top.
fn find_ends(text: &[u8], delimiter: u8) -> Ends {
    let is_ordinary = |byte: u8| !may_be_blank(byte) && ![delimiter, b'"', b'\n', b'\r'].contains(&byte);
    let is_lone = |&quote: &usize| quote > 0 && is_ordinary(text[quote - 1]) && text[quote + 1] != b'"';
    let start = memrchr_iter(b'"', &text[..text.len().saturating_sub(4096)]).find(is_lone);
    let near_end = start.map(|quote| follow_quotes(text, quote + 1, delimiter));
    near_end.filter(|ends| ends.last.is_some()).unwrap_or_else(|| follow_quotes(text, 0, delimiter))
}

/// Hops from quote to quote by the scanner's rules. `at` is outside quotes.
fn follow_quotes(text: &[u8], mut at: usize, delimiter: u8) -> Ends {
    let mut last = None;
    loop {
        let quote = memchr(b'"', &text[at..]).map_or(text.len(), |offset| at + offset);
        last = memrchr2(b'\n', b'\r', &text[at..quote]).map(|offset| at + offset).or(last);
        if quote == text.len() {
            return Ends { last, open_quote: None };
        }
        at = quote + 1;
        let mut is_open = is_cell_start(&text[..quote], delimiter);
        while is_open {
            let Some(offset) = memchr(b'"', &text[at..]) else {
                return Ends { last, open_quote: Some(quote) };
            };
            is_open = text.get(at + offset + 1) == Some(&b'"');
            at += offset + 1 + usize::from(is_open);
        }
    }
}

fn is_cell_start(mut before: &[u8], delimiter: u8) -> bool {
    while before.last().is_some_and(|last| ![delimiter, b'\n', b'\r'].contains(last)) {
        let Some(rest) = without_last_blank(before) else { return false };
        before = rest;
    }
    true
}
