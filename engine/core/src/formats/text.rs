//! The one place where users' bytes become text: UTF-8, or UTF-16 with a byte-order mark.

use std::fmt::Display;
use std::io::{self, BufRead, Cursor, Read};

use crate::{Error, ErrorKind, Result};

/// The error for a file, or a stream, that cannot be read.
pub fn io_error(what: impl Display, error: &io::Error) -> Error {
    let text = error.to_string();
    let cause = text.split(" (os error").next().unwrap_or_default().to_lowercase();
    Error::new(ErrorKind::Io, format!("cannot read {what}: {cause}"))
}

/// The text in `bytes`, with LF after every line. `name` is for the message.
pub fn decode(bytes: &[u8], name: &str) -> Result<String> {
    let (mut lines, mut text) = (Lines::new(bytes, name), String::with_capacity(bytes.len() + 1));
    while let Some(line) = lines.next(usize::MAX)? {
        text.extend([&line, "\n"]);
    }
    Ok(text)
}

/// Reads lines as they arrive. A line ends at LF, CR LF or CR.
pub struct Lines<'r> {
    reader: Box<dyn BufRead + 'r>,
    name: String,
    count: usize,
    follows_return: bool,
}

impl<'r> Lines<'r> {
    /// The lines of `reader`. `name` is for messages.
    pub fn new(reader: impl BufRead + 'r, name: &str) -> Self {
        Self { reader: Box::new(reader), name: name.to_owned(), count: 0, follows_return: false }
    }

    /// The next line, without its end, if it is shorter than `most_bytes`.
    pub fn next(&mut self, most_bytes: usize) -> Result<Option<String>> {
        self.count += 1;
        let line = self.next_bytes(most_bytes).map_err(|error| io_error(&self.name, &error))?;
        if line.as_ref().is_some_and(|line| line.len() >= most_bytes) {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("{} is too large for the limits, at line {}", self.name, self.count),
            ));
        }
        line.map(|line| {
            String::from_utf8(line).ok().filter(|line| !line.contains('\0')).ok_or_else(|| self.not_text())
        })
        .transpose()
    }

    fn not_text(&self) -> Error {
        Error::new(ErrorKind::Io, format!("line {} of {} is not UTF-8 text", self.count, self.name))
            .with_help("save it as UTF-8, or as UTF-16 with a byte-order mark")
    }

    fn next_bytes(&mut self, most_bytes: usize) -> io::Result<Option<Vec<u8>>> {
        if self.count == 1 {
            self.follow_byte_order_mark(most_bytes)?;
        }
        if std::mem::take(&mut self.follows_return) && self.reader.fill_buf()?.starts_with(b"\n") {
            self.reader.consume(1);
        }
        let mut line = Vec::new();
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() || line.len() > most_bytes {
                return Ok(Some(line).filter(|line| !line.is_empty()));
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            line.extend(&buffer[..end.unwrap_or(buffer.len())]);
            self.follows_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.reader.consume(used);
            if end.is_some() {
                return Ok(Some(line));
            }
        }
    }

    fn follow_byte_order_mark(&mut self, most_bytes: usize) -> io::Result<()> {
        let unit: fn([u8; 2]) -> u16 = match self.reader.fill_buf()? {
            [0xff, 0xfe, ..] => u16::from_le_bytes,
            [0xfe, 0xff, ..] => u16::from_be_bytes,
            start => {
                let mark = if start.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
                self.reader.consume(mark);
                return Ok(());
            }
        };
        let mut bytes = Vec::new();
        (&mut self.reader).take(most_bytes as u64).read_to_end(&mut bytes)?;
        if !self.reader.fill_buf()?.is_empty() {
            return Err(io::Error::other("it is too large for the limits"));
        }
        let (pairs, odd_byte) = bytes.as_chunks();
        let text: Option<String> =
            char::decode_utf16(pairs.iter().skip(1).copied().map(unit)).map(|c| c.ok()).collect();
        let text = text
            .filter(|_| odd_byte.is_empty())
            .ok_or_else(|| io::Error::other("it is damaged: it starts as UTF-16, but does not go on so"))?;
        self.reader = Box::new(Cursor::new(text));
        Ok(())
    }
}
