//! Whole lines of UTF-8, in blocks.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

use crate::files::read::input::Stream;

/// A line has to fit in memory several times over.
const LONGEST_LINE: usize = 32 << 20;

pub struct Lines {
    stream: Stream,
    /// What has been read but not yet taken, from `start` on.
    buffer: Vec<u8>,
    start: usize,
    has_ended: bool,
    /// LF, or CR in a file that has no LF.
    pub end: u8,
}

impl Lines {
    pub fn new(stream: Stream, encoding: &'static Encoding) -> Self {
        let stream = if encoding == UTF_8 {
            stream
        } else {
            let decoder = Some(encoding.new_decoder_with_bom_removal());
            Box::new(Recoded { raw: BufReader::new(stream), decoder, text: Cursor::default() })
        };
        Self { stream, buffer: Vec::new(), start: 0, has_ended: false, end: b'\n' }
    }

    /// The first lines, which are left to be taken.
    pub fn sample(&mut self, bytes: usize) -> io::Result<&[u8]> {
        self.fill(bytes)?;
        if !self.buffer.contains(&b'\n') && self.buffer.trim_ascii().contains(&b'\r') {
            self.end = b'\r';
        }
        self.peek(bytes, usize::MAX)
    }

    /// About `bytes` of whole lines, and at most `lines` of them. Empty at the end.
    pub fn take(&mut self, bytes: usize, lines: usize) -> io::Result<Vec<u8>> {
        let block = self.peek(bytes, lines)?.to_vec();
        self.start += block.len();
        Ok(block)
    }

    fn peek(&mut self, mut bytes: usize, lines: usize) -> io::Result<&[u8]> {
        let length = loop {
            self.fill(bytes)?;
            let rest = &self.buffer[self.start..];
            let window = &rest[..rest.len().min(bytes)];
            match memchr::memchr_iter(self.end, window).nth(lines - 1) {
                Some(last) => break last + 1,
                None if self.has_ended && rest.len() <= bytes => break rest.len(),
                None => {}
            }
            match memchr::memrchr(self.end, window) {
                Some(last) => break last + 1,
                None if bytes < LONGEST_LINE => bytes *= 2,
                None => {
                    return Err(io::Error::other(format!("it has a line of over {} MB", LONGEST_LINE >> 20)));
                }
            }
        };
        Ok(&self.buffer[self.start..][..length])
    }

    fn fill(&mut self, bytes: usize) -> io::Result<()> {
        let lacking = bytes.saturating_sub(self.buffer.len() - self.start);
        if lacking > 0 && !self.has_ended {
            self.buffer.drain(..std::mem::take(&mut self.start));
            self.has_ended = (&mut self.stream).take(lacking as u64).read_to_end(&mut self.buffer)? < lacking;
        }
        Ok(())
    }
}

/// Text of another encoding, as UTF-8.
struct Recoded {
    raw: BufReader<Stream>,
    /// `None` after the end.
    decoder: Option<Decoder>,
    text: Cursor<Vec<u8>>,
}

impl Read for Recoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.text.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let raw = self.raw.fill_buf()?;
            let (mut text, is_last) = (vec![0; raw.len() * 3 + 16], raw.is_empty());
            let (result, used, written) = decoder.decode_to_utf8_without_replacement(raw, &mut text, is_last);
            if let DecoderResult::Malformed(..) = result {
                return Err(io::Error::other(format!("it is not {} throughout", decoder.encoding().name())));
            }
            self.raw.consume(used);
            text.truncate(written);
            self.text = Cursor::new(text);
            self.decoder.take_if(|_| is_last);
        }
        self.text.read(buffer)
    }
}
