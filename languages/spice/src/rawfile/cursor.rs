//! An open rawfile, and a window that moves over its text.

use std::fmt::Display;
use std::sync::Arc;

use deferent_core::{Error, ErrorKind, OpenFile, Result};

use super::shape::Shape;

/// The most bytes that are read at once. It fits a processor's second cache.
pub(super) const CHUNK: usize = 256 << 10;
/// The first read is small, since a header may be all that is wanted.
const FIRST_CHUNK: usize = 4 << 10;
pub(super) const LONGEST_LINE: usize = 1 << 20;
/// A word that is shorter than this is never split by the edge of the window.
pub(super) const LONGEST_WORD: usize = 512;

#[derive(Debug)]
pub(super) struct RawFile {
    pub name: String,
    pub bytes: Arc<dyn OpenFile>,
    /// Whether its text is UTF-16LE.
    pub is_wide: bool,
    /// The length of its byte-order mark.
    text_start: u64,
}

impl RawFile {
    pub fn new(name: String, bytes: Arc<dyn OpenFile>) -> Result<Self> {
        let mut start = vec![0; bytes.size().min(4) as usize];
        bytes.read_at(0, &mut start)?;
        let (is_wide, mark) = encoding(&start);
        Ok(Self { name, bytes, is_wide, text_start: mark as u64 })
    }

    pub fn size(&self) -> u64 {
        self.bytes.size()
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Io, format!("cannot load {}: {cause}", self.name))
    }

    pub fn warning(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Io, format!("{}: {cause}", self.name))
    }

    fn unit(&self) -> usize {
        if self.is_wide { 2 } else { 1 }
    }
}

/// Whether text that starts so is UTF-16LE, and the length of its byte-order mark.
pub(super) fn encoding(start: &[u8]) -> (bool, usize) {
    match start {
        [0xff, 0xfe, ..] => (true, 2),
        [0xef, 0xbb, 0xbf, ..] => (false, 3),
        _ => (start.get(1) == Some(&0), 0),
    }
}

/// Turns UTF-16LE into one byte a unit. Whatever is not ASCII stays so.
pub(super) fn narrow(bytes: &mut Vec<u8>) {
    let units = bytes.len() / 2;
    for i in 0..units {
        bytes[i] = if bytes[2 * i + 1] == 0 { bytes[2 * i] } else { u8::MAX };
    }
    bytes.truncate(units);
}

pub(super) struct Line {
    /// No more than about [`LONGEST_LINE`] of it.
    pub text: String,
    pub offset: u64,
    /// Whether it was read as far as a line break.
    pub is_whole: bool,
}

/// Reads lines and words, in bounded memory.
pub(super) struct Cursor<'f> {
    pub file: &'f RawFile,
    /// One byte for each unit of the text.
    window: Vec<u8>,
    window_offset: u64,
    at: usize,
    /// Line numbers mean nothing once binary data have gone by.
    has_passed_binary: bool,
}

impl<'f> Cursor<'f> {
    pub fn new(file: &'f RawFile) -> Self {
        Self { file, window: Vec::new(), window_offset: file.text_start, at: 0, has_passed_binary: false }
    }

    pub fn offset(&self) -> u64 {
        self.offset_of(self.at)
    }

    fn offset_of(&self, at: usize) -> u64 {
        self.window_offset + (at * self.file.unit()) as u64
    }

    /// Where the word just read starts, given its length.
    pub fn offset_of_word(&self, len: usize) -> u64 {
        self.offset_of(self.at - len)
    }

    pub fn seek(&mut self, offset: u64) {
        let unit = self.file.unit() as u64;
        match offset.checked_sub(self.window_offset) {
            Some(ahead) if ahead % unit == 0 && ahead / unit <= self.window.len() as u64 => {
                self.at = (ahead / unit) as usize;
            }
            _ => (self.window, self.window_offset, self.at) = (Vec::new(), offset, 0),
        }
    }

    pub fn pass_binary(&mut self, end: u64) {
        self.has_passed_binary = true;
        self.seek(end);
    }

    /// Whether nothing at all is left.
    #[inline]
    pub fn is_at_end(&self) -> bool {
        self.at == self.window.len() && !self.has_more()
    }

    fn has_more(&self) -> bool {
        self.offset_of(self.window.len() + 1) <= self.file.size()
    }

    /// What comes next: at least [`LONGEST_WORD`] of it, unless the file ends sooner.
    #[inline]
    pub fn ahead(&mut self) -> Result<&[u8]> {
        if self.window.len() - self.at < LONGEST_WORD && self.has_more() {
            self.slide()?;
        }
        Ok(&self.window[self.at..])
    }

    #[cold]
    fn slide(&mut self) -> Result<()> {
        (self.window_offset, self.at) = (self.offset(), 0);
        let wanted = (self.window.len() * 4).clamp(FIRST_CHUNK, CHUNK);
        self.window.resize((self.file.size() - self.window_offset).min(wanted as u64) as usize, 0);
        self.file.bytes.read_at(self.window_offset, &mut self.window)?;
        if self.file.is_wide {
            narrow(&mut self.window);
        }
        Ok(())
    }

    /// Moves past white space and commas, and gives what follows as [`Cursor::ahead`] does.
    #[inline(always)]
    pub fn skip_separators(&mut self) -> Result<&[u8]> {
        loop {
            while self.window.get(self.at).copied().is_some_and(is_separator) {
                self.at += 1;
            }
            if self.window.len() - self.at >= LONGEST_WORD || !self.has_more() {
                return Ok(&self.window[self.at..]);
            }
            self.slide()?;
        }
    }

    /// The next run of characters between separators. It is empty at the end of the file.
    #[inline(always)]
    pub fn word(&mut self) -> Result<&[u8]> {
        let len = word_len(self.skip_separators()?);
        self.at += len;
        Ok(&self.window[self.at - len..self.at])
    }

    /// Moves past as many as `most` numbers while they have this shape, and tells how many.
    #[inline]
    pub fn pass_numbers(&mut self, shape: &Shape, most: u64) -> u64 {
        let (count, len) = shape.leading(&self.window[self.at..], most);
        self.at += len;
        count
    }

    pub fn line(&mut self) -> Result<Line> {
        let (offset, mut bytes, mut is_whole) = (self.offset(), Vec::new(), false);
        while !is_whole && bytes.len() < LONGEST_LINE && !self.is_at_end() {
            let ahead = self.ahead()?;
            let end = memchr::memchr(b'\n', ahead);
            let len = end.unwrap_or(ahead.len());
            bytes.extend(&ahead[..len]);
            is_whole = end.is_some();
            self.at += len + usize::from(is_whole);
        }
        let text = if self.file.is_wide && !bytes.is_ascii() {
            self.wide_text(offset, bytes.len())?
        } else {
            // Programs for Windows write the local code page, which is most often close to Latin-1.
            String::from_utf8(bytes)
                .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect())
        };
        Ok(Line { text, offset, is_whole })
    }

    fn wide_text(&self, offset: u64, units: usize) -> Result<String> {
        let mut pairs = vec![[0; 2]; units];
        self.file.bytes.read_at(offset, pairs.as_flattened_mut())?;
        Ok(String::from_utf16_lossy(&pairs.into_iter().map(u16::from_le_bytes).collect::<Vec<_>>()))
    }

    /// The error for a fault in the text at `offset`.
    #[cold]
    pub fn damage(&self, offset: u64, cause: impl Display) -> Error {
        match (!self.has_passed_binary).then(|| self.line_number(offset)) {
            Some(Ok(line)) => self.file.error(format_args!("{cause}, at line {line}")),
            _ => self.file.error(format_args!("{cause}, at byte {offset}")),
        }
    }

    /// Lines are counted only when there is a fault to report.
    fn line_number(&self, offset: u64) -> Result<usize> {
        let (mut cursor, mut line) = (Cursor::new(self.file), 1);
        while cursor.offset() < offset && !cursor.is_at_end() {
            let left = (offset - cursor.offset()).div_ceil(self.file.unit() as u64);
            let ahead = cursor.ahead()?;
            let len = left.min(ahead.len() as u64) as usize;
            line += memchr::memchr_iter(b'\n', &ahead[..len]).count();
            cursor.at += len;
        }
        Ok(line)
    }
}

#[inline(always)]
pub(super) fn is_separator(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == b','
}

/// The length of the word that starts `text`. A stray control character starts a word of its own.
#[inline(always)]
fn word_len(text: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // The lowest bit that this sets is in the first byte under `limit`.
    let under = |bytes: u64, limit: u8| bytes.wrapping_sub(ONES * u64::from(limit)) & !bytes & (ONES << 7);
    let mut len = text.len().min(1);
    while let Some(&eight) = text[len..].first_chunk() {
        let eight = u64::from_le_bytes(eight);
        let ends = under(eight, b' ' + 1) | under(eight ^ (ONES * u64::from(b',')), 1);
        if ends != 0 {
            return len + ends.trailing_zeros() as usize / 8;
        }
        len += 8;
    }
    len + text[len..].iter().take_while(|&&byte| byte > b' ' && byte != b',').count()
}
