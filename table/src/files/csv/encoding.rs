//! Turns a stream of bytes into UTF-8, a block at a time.

use std::io::{self, Read};

use deferent_core::{Error, ErrorKind, Result};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::scanner::PADDING;
use crate::files::code_page;
use crate::files::options::Notify;

/// Blocks are always filled, so that nothing depends on how the stream splits its bytes.
const BLOCK: usize = 1 << 20;
/// The least that a code page is judged by, from the first byte that is not ASCII.
const EVIDENCE: usize = 1 << 16;
const ENCODING_HELP: &str = "name its encoding, as in `--encoding windows-1252`, or save it as UTF-8";

/// How files that are given for CSV by mistake start.
const SIGNATURES: [(&[u8], &str); 11] = [
    (b"PK\x03\x04", "an Excel workbook (xlsx) or another zip archive"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook (xls)"),
    (b"PAR1\x15", "a Parquet file"),
    (b"ARROW1\0", "an Arrow file"),
    (b"%PDF-", "a PDF document"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd"),
    (b"\xfd7zXZ", "compressed with xz"),
    (b"\xff\xfe\0\0", "in UTF-32"),
    (b"\0\0\xfe\xff", "in UTF-32"),
];

/// Why no more can be decoded.
pub enum Failure {
    Read(io::Error),
    /// Of the whole file.
    File(Error),
    /// Of the line at which the decoded text stops.
    Line(Error),
}

enum State {
    /// Nothing has told the encoding yet.
    Ascii,
    Utf8,
    Other {
        decoder: encoding_rs::Decoder,
        is_guess: bool,
    },
}

impl State {
    fn of(encoding: &'static Encoding, is_guess: bool) -> Self {
        if encoding == UTF_8 {
            return Self::Utf8;
        }
        Self::Other { decoder: encoding.new_decoder_without_bom_handling(), is_guess }
    }
}

pub struct Decoder {
    reader: Box<dyn Read + Send>,
    name: String,
    notify: Notify,
    state: State,
    /// The start of a character that the last block cut.
    partial: Vec<u8>,
    has_started: bool,
    pub has_ended: bool,
}

impl Decoder {
    pub fn new(
        reader: Box<dyn Read + Send>,
        name: &str,
        label: Option<&str>,
        notify: Notify,
    ) -> Result<Self> {
        let named = label.map(code_page::named).transpose()?;
        let state = named.map_or(State::Ascii, |encoding| State::of(encoding, false));
        let name = name.to_owned();
        Ok(Self { reader, name, notify, state, partial: Vec::new(), has_started: false, has_ended: false })
    }

    /// Adds the next block to `text`.
    pub fn fill(&mut self, text: &mut Vec<u8>) -> std::result::Result<(), Failure> {
        let start = text.len();
        text.append(&mut self.partial);
        self.read(text, BLOCK)?;
        let is_first = !std::mem::replace(&mut self.has_started, true);
        if is_first {
            self.follow_signature(text)?;
        }
        if matches!(self.state, State::Ascii) && !text[start..].is_ascii() {
            self.read(text, EVIDENCE)?;
            self.choose(&text[start..]);
        }
        self.decode(text, start).map_err(Failure::Line)?;
        if is_first && memchr::memchr(0, text).is_some() {
            return Err(self.not_text("binary: it has zero bytes"));
        }
        // Programs from the days of DOS end a file with Ctrl-Z.
        text.pop_if(|last| self.has_ended && *last == 0x1a);
        Ok(())
    }

    fn read(&mut self, bytes: &mut Vec<u8>, count: usize) -> std::result::Result<(), Failure> {
        if !self.has_ended {
            bytes.reserve(count + PADDING);
            let read = self.reader.by_ref().take(count as u64).read_to_end(bytes).map_err(Failure::Read)?;
            self.has_ended = read < count;
        }
        Ok(())
    }

    fn not_text(&self, what: &str) -> Failure {
        let error = Error::new(ErrorKind::Io, format!("cannot read {} as CSV: it is {what}", self.name));
        Failure::File(error.with_help("unpack it, or save it as CSV in UTF-8; `--from` names another format"))
    }

    fn follow_signature(&mut self, bytes: &mut Vec<u8>) -> std::result::Result<(), Failure> {
        if let Some((_, what)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
            return Err(self.not_text(what));
        }
        if let Some((encoding, length)) = Encoding::for_bom(bytes) {
            // A program that takes the mark for text saves it after a new one.
            let marks = bytes.chunks(length).take_while(|mark| **mark == bytes[..length]).count();
            bytes.drain(..marks * length);
            self.state = State::of(encoding, false);
        } else if let (State::Ascii, Some(encoding)) = (&self.state, utf16_by_zeros(bytes)) {
            self.state = State::of(encoding, false);
        } else if matches!(self.state, State::Ascii) && memchr::memchr(0, bytes).is_some() {
            return Err(self.not_text("binary: it has zero bytes"));
        }
        Ok(())
    }

    fn choose(&mut self, bytes: &[u8]) {
        let invalid = bytes.len() - Encoding::utf8_valid_up_to(bytes);
        let guess = (!self.may_be_cut(invalid)).then(|| code_page::guess(bytes));
        // A mixture is read as UTF-8, to fail at the first byte that is not.
        let encoding = guess.filter(|guess| code_page::find_utf8(bytes, guess).is_none()).unwrap_or(UTF_8);
        if encoding != UTF_8 {
            let (name, guess) = (&self.name, encoding.name());
            (self.notify)(format!(
                "{name} is not UTF-8, so it is read as {guess}; `--encoding` names another"
            ));
        }
        self.state = State::of(encoding, true);
    }

    /// Whether this many bytes at the end of a block can be less than a character.
    fn may_be_cut(&self, count: usize) -> bool {
        count < if self.has_ended { 1 } else { 4 }
    }

    /// Leaves only UTF-8 from `start` on. After an error, that is what came before it.
    fn decode(&mut self, text: &mut Vec<u8>, start: usize) -> Result<()> {
        match &mut self.state {
            State::Ascii => Ok(()),
            State::Utf8 => {
                self.partial = text.split_off(start + Encoding::utf8_valid_up_to(&text[start..]));
                if self.may_be_cut(self.partial.len()) {
                    return Ok(());
                }
                Err(damaged(format!("the file is UTF-8, but the byte 0x{:02X} here is not", self.partial[0])))
            }
            State::Other { decoder, is_guess } => {
                let (bytes, encoding) = (text.split_off(start), decoder.encoding());
                let utf8 = is_guess.then(|| code_page::find_utf8(&bytes, encoding)).flatten();
                if !transcode(decoder, &bytes[..utf8.unwrap_or(bytes.len())], self.has_ended, text) {
                    return Err(damaged(format!("the text is not valid {}", encoding.name())));
                }
                let mixed =
                    || damaged(format!("the file is {}, but the text here is UTF-8", encoding.name()));
                utf8.map_or(Ok(()), |_| Err(mixed()))
            }
        }
    }
}

fn damaged(message: String) -> Error {
    Error::new(ErrorKind::Io, message).with_help(ENCODING_HELP)
}

/// Adds `bytes` to `text` as far as they are valid, and tells whether they all are.
fn transcode(decoder: &mut encoding_rs::Decoder, bytes: &[u8], is_last: bool, text: &mut Vec<u8>) -> bool {
    let start = text.len();
    text.resize(start + decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0), 0);
    let (result, _, written) = decoder.decode_to_utf8_without_replacement(bytes, &mut text[start..], is_last);
    text.truncate(start + written);
    result == DecoderResult::InputEmpty
}

/// Digits, delimiters and line ends have a zero byte in UTF-16, always on the same side.
fn utf16_by_zeros(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let has_zeros = |side: usize| zeros(side) > pairs.len() / 10 && zeros(side) > 4 * zeros(1 - side);
    [UTF_16BE, UTF_16LE].into_iter().zip(0..).find(|&(_, side)| has_zeros(side)).map(|(encoding, _)| encoding)
}
