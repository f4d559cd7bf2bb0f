//! Splits text into records and cells.
//!
//! A quote opens a cell only at its start, after any blanks. Inside, two quotes are one, and one closes it.

use deferent_core::Error;

/// How many line feeds follow the text, so that whole blocks and words can be read up to its end.
pub const PADDING: usize = 128;

/// What is trimmed from round a cell.
const BLANKS: [&str; 4] = [" ", "\t", "\u{a0}", "\u{202f}"];

/// The bytes that a blank starts or ends with.
static BLANK_EDGES: [bool; 256] = {
    let (mut edges, mut index) = ([false; 256], 0);
    while index < BLANKS.len() {
        let blank = BLANKS[index].as_bytes();
        edges[blank[0] as usize] = true;
        edges[blank[blank.len() - 1] as usize] = true;
        index += 1;
    }
    edges
};

#[inline]
pub fn may_be_blank(byte: u8) -> bool {
    BLANK_EDGES[usize::from(byte)]
}

pub fn without_last_blank(text: &[u8]) -> Option<&[u8]> {
    BLANKS.iter().find_map(|blank| text.strip_suffix(blank.as_bytes()))
}

/// Where a cell's content is in the scanner's text.
#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub start: u32,
    pub length: u32,
}

impl Cell {
    #[inline]
    fn between(start: usize, end: usize) -> Self {
        Self { start: start as u32, length: (end - start) as u32 }
    }

    fn trimmed(text: &[u8], start: usize, end: usize) -> Self {
        let mut cell = &text[start..end];
        while let Some(rest) = without_last_blank(cell) {
            cell = rest;
        }
        let end = start + cell.len();
        while let Some(rest) = BLANKS.iter().find_map(|blank| cell.strip_prefix(blank.as_bytes())) {
            cell = rest;
        }
        Self::between(end - cell.len(), end)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }
}

/// How many cells there are, up to the last that is not empty.
pub fn reach(cells: &[Cell]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

#[derive(Clone, Copy)]
pub enum Flaw {
    Unclosed,
    TextAfterQuote,
}

impl Flaw {
    pub fn error(self) -> Error {
        Error::bad_value(match self {
            Self::Unclosed => "a quote opens a cell, and is never closed",
            Self::TextAfterQuote => "a cell goes on after its closing quote",
        })
        .with_help("a quoted cell ends with a quote, and a quote inside it is written twice: \"5\"\" nail\"")
    }
}

#[derive(Clone, Copy)]
pub struct Record {
    /// How many lines of the text come before it.
    pub line: u32,
    pub has_quotes: bool,
    pub flaw: Option<Flaw>,
}

/// Steps through the delimiters, quotes and line ends, which it finds 64 bytes at a time.
#[derive(Clone, Copy)]
struct Marks {
    delimiter: u8,
    /// The end of the block that `bits` stands for.
    block_end: usize,
    bits: u64,
}

impl Marks {
    #[inline(always)]
    fn next(&mut self, text: &[u8]) -> usize {
        while self.bits == 0 {
            self.bits =
                text[self.block_end..].first_chunk().map_or(1, |block| bits_of(block, self.delimiter));
            self.block_end += 64;
        }
        let position = self.block_end - 64 + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        position
    }
}

/// The comparisons become vector instructions, and a multiplication packs each eight results into a byte.
#[inline(never)]
fn bits_of(block: &[u8; 64], delimiter: u8) -> u64 {
    let mut flags = [0; 64];
    for (flag, &byte) in flags.iter_mut().zip(block) {
        *flag = u8::from((byte == delimiter) | (byte == b'"') | (byte == b'\n') | (byte == b'\r'));
    }
    // Without this barrier the compiler merges the two loops into one that goes byte by byte.
    let (words, _) = std::hint::black_box(&flags).as_chunks::<8>();
    let pack = |word: &[u8; 8]| u64::from_le_bytes(*word).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    words.iter().enumerate().fold(0, |bits, (index, word)| bits | pack(word) << (8 * index))
}

pub struct Scanner {
    /// Quoted cells are unescaped in place.
    pub text: Vec<u8>,
    end: usize,
    at: usize,
    line: u32,
    marks: Marks,
}

impl Scanner {
    pub fn new(mut text: Vec<u8>, delimiter: u8) -> Self {
        let end = text.len();
        text.resize(end + PADDING, b'\n');
        Self { text, end, at: 0, line: 0, marks: Marks { delimiter, block_end: 0, bits: 0 } }
    }

    pub fn content(&self, cell: Cell) -> &str {
        str::from_utf8(&self.text[cell.start as usize..][..cell.length as usize]).unwrap_or_default()
    }

    /// How many bytes have been read.
    pub fn position(&self) -> usize {
        self.at
    }

    /// The next record that is not blank. Its cells replace those in `cells`.
    pub fn next_filled(&mut self, cells: &mut Vec<Cell>) -> Option<Record> {
        loop {
            cells.clear();
            let record = self.next(cells)?;
            if reach(cells) > 0 {
                return Some(record);
            }
        }
    }

    /// The next record. Its cells are added to `cells`.
    #[inline(always)]
    pub fn next(&mut self, cells: &mut Vec<Cell>) -> Option<Record> {
        if self.at >= self.end {
            return None;
        }
        let mut record = Record { line: self.line, has_quotes: false, flaw: None };
        let (mut marks, mut start) = (self.marks, self.at);
        let mut text = self.text.as_slice();
        loop {
            let mut end = marks.next(text);
            let cell;
            if text[end] == b'"' {
                self.marks = marks;
                (cell, end) = self.cell_with_quote(start, end, &mut record);
                (marks, text) = (self.marks, self.text.as_slice());
            } else if may_be_blank(text[start]) | may_be_blank(text[end.saturating_sub(1)]) {
                cell = Cell::trimmed(text, start, end);
            } else {
                cell = Cell::between(start, end);
            }
            cells.push(cell);
            start = end + 1;
            if text[end] != marks.delimiter {
                if text[end] == b'\r' && text[start] == b'\n' {
                    start = marks.next(text) + 1;
                }
                (self.marks, self.at, self.line) = (marks, start, self.line + 1);
                return Some(record);
            }
        }
    }

    /// The cell from `start` whose first quote is at `quote`, and the delimiter or line end after it.
    #[inline(never)]
    fn cell_with_quote(&mut self, start: usize, quote: usize, record: &mut Record) -> (Cell, usize) {
        if quote > start && !Cell::trimmed(&self.text, start, quote).is_empty() {
            let end = self.end_of_cell();
            return (Cell::trimmed(&self.text, start, end), end);
        }
        record.has_quotes = true;
        let Some((close, is_escaped)) = self.closing_quote() else {
            record.flaw = Some(Flaw::Unclosed);
            return (Cell::between(quote, self.end), self.end);
        };
        let end = self.end_of_cell();
        if end > close + 1 && !Cell::trimmed(&self.text, close + 1, end).is_empty() {
            // Much TSV is written with no quoting at all, so there `"Heroes" live` is only text.
            let is_one_cell = memchr::memchr3(b'\t', b'\n', b'\r', &self.text[quote..close]).is_none();
            if self.marks.delimiter != b'\t' || !is_one_cell {
                record.flaw = Some(Flaw::TextAfterQuote);
            }
            return (Cell::trimmed(&self.text, start, end), end);
        }
        let content = &mut self.text[quote + 1..close];
        let length = if is_escaped { unescape(content) } else { content.len() };
        (Cell::between(quote + 1, quote + 1 + length), end)
    }

    #[inline(always)]
    fn end_of_cell(&mut self) -> usize {
        loop {
            let mark = self.marks.next(&self.text);
            if self.text[mark] != b'"' {
                return mark;
            }
        }
    }

    /// The quote that closes the cell, and whether the cell needs unescaping.
    #[inline(always)]
    fn closing_quote(&mut self) -> Option<(usize, bool)> {
        let mut is_escaped = false;
        loop {
            let mark = self.marks.next(&self.text);
            match (self.text[mark], self.text[mark + 1]) {
                _ if mark >= self.end => return None,
                (b'"', b'"') => {
                    self.marks.next(&self.text);
                    is_escaped = true;
                }
                (b'"', _) => return Some((mark, is_escaped)),
                (b'\r', next) => (is_escaped, self.line) = (true, self.line + u32::from(next != b'\n')),
                (byte, _) => self.line += u32::from(byte == b'\n'),
            }
        }
    }
}

/// Makes each pair of quotes one, and each line end a line feed. Gives the new length.
fn unescape(cell: &mut [u8]) -> usize {
    let (mut from, mut to) = (0, 0);
    while let Some(&byte) = cell.get(from) {
        let is_pair = byte == b'"' || (byte == b'\r' && cell.get(from + 1) == Some(&b'\n'));
        cell[to] = if byte == b'\r' { b'\n' } else { byte };
        (from, to) = (from + 1 + usize::from(is_pair), to + 1);
    }
    to
}
