//! A window that moves over a rawfile's text.

use std::fmt::Display;

use deferent_core::{Error, Result};

use super::file::{CHUNK, RawFile, narrow};
use super::shape::Shape;
use super::word::{LONGEST_WORD, is_separator, word_len};

/// The first read is small, since a header may be all that is wanted.
const FIRST_CHUNK: usize = 4 << 10;
pub(super) const LONGEST_LINE: usize = 1 << 20;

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
