//! XML files, for the languages that keep their definitions in them. Nothing outside the file is ever fetched.

use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8};
pub use roxmltree::{Document, Node};
use roxmltree::{ParsingOptions, TextPos};

use crate::{Error, ErrorKind, Result, Source, Span, excerpt};

/// The text of an XML file, with LF after every line. It follows a byte-order mark, or else the declared encoding.
pub fn decode(bytes: &[u8], path: &Path) -> Result<String> {
    let refuse = |problem| Error::new(ErrorKind::Io, format!("cannot read {}: {problem}", path.display()));
    let declared = match declared_encoding(bytes) {
        // A declaration that reads as ASCII is not in UTF-16, whatever it says.
        Some(label) => Encoding::for_label(label.as_bytes())
            .ok_or_else(|| refuse(format!("its encoding `{}` is unknown", excerpt(label))))?
            .output_encoding(),
        None => UTF_8,
    };
    match declared.decode(bytes) {
        (text, _, false) => Ok(text.replace("\r\n", "\n").replace('\r', "\n")),
        (_, encoding, true) => Err(refuse(format!("it is not {} text", encoding.name()))
            .with_help("save it as UTF-8, or name its encoding in the first line: <?xml version=\"1.0\" encoding=\"windows-1252\"?>")),
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

/// A decoded file, and where its lines start.
pub struct File<'s> {
    /// The file.
    pub source: &'s Arc<Source>,
    line_starts: Vec<usize>,
}

impl<'s> File<'s> {
    /// Finds the lines of `source`.
    pub fn new(source: &'s Arc<Source>) -> Self {
        let later_lines = source.text.match_indices('\n').map(|(at, _)| at + 1);
        Self { source, line_starts: [0].into_iter().chain(later_lines).collect() }
    }

    /// The line that a byte is on, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// Parses the file, unless its nodes or the expansion of its entities could take more than `most_bytes`.
    pub fn parse(&self, most_bytes: usize) -> Result<Document<'s>> {
        const BYTES_PER_NODE: usize = 128;
        let text = &self.source.text;
        if let Some(at) = text.find("<!ENTITY").filter(|&at| largest_expansion(&text[at..]) > most_bytes) {
            let error = Error::new(ErrorKind::Limit, "these entities could expand beyond the memory limit");
            return Err(error.at(Span::new(at, at + "<!ENTITY".len())).within(self.source));
        }
        let nodes_limit = (most_bytes / BYTES_PER_NODE).try_into().unwrap_or(u32::MAX);
        let options = ParsingOptions { allow_dtd: true, nodes_limit, ..ParsingOptions::default() };
        Document::parse_with_options(text, options).map_err(|error| self.describe(&error).within(self.source))
    }

    fn describe(&self, error: &roxmltree::Error) -> Error {
        use roxmltree::Error::{NodesLimitReached, UnclosedRootNode, UnexpectedEndOfStream};
        let at = match error {
            NodesLimitReached => {
                return Error::new(ErrorKind::Limit, "this file is too large for the memory limit");
            }
            UnclosedRootNode | UnexpectedEndOfStream => self.source.text.trim_end().len(),
            _ => self.offset(error.pos()),
        };
        let cause = error.to_string().replace(&format!(" at {}", error.pos()), "");
        Error::syntax(format!("this is not well-formed XML: {cause}"), Span::new(at, at))
    }

    fn offset(&self, position: TextPos) -> usize {
        let text = &self.source.text;
        let start =
            self.line_starts.get((position.row as usize).saturating_sub(1)).copied().unwrap_or(text.len());
        let column = text[start..].char_indices().nth((position.col as usize).saturating_sub(1));
        column.map_or(text.len(), |(at, _)| start + at)
    }
}

/// A bound on the bytes that entities add to `text`, which starts with their declarations.
fn largest_expansion(text: &str) -> usize {
    /// The parser follows no more references than this within one.
    const MOST_INNER_REFERENCES: usize = 256;
    const PREDEFINED: [&str; 6] = ["#", "amp;", "lt;", "gt;", "quot;", "apos;"];
    let quoted_length = |(at, _): (usize, &str)| {
        let declaration = &text[at..];
        let open = declaration.find(['"', '\''])?;
        declaration[open + 1..].find(&declaration[open..=open])
    };
    let declarations: Vec<_> = text.match_indices("<!ENTITY").take(MOST_INNER_REFERENCES + 1).collect();
    if declarations.len() > MOST_INNER_REFERENCES {
        return usize::MAX;
    }
    let longest = declarations.into_iter().filter_map(quoted_length).max().unwrap_or(0);
    let references =
        text.split('&').skip(1).filter(|rest| !PREDEFINED.iter().any(|name| rest.starts_with(name)));
    references.count().saturating_mul(longest).saturating_mul(MOST_INNER_REFERENCES)
}
