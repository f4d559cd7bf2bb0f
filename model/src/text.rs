//! The texts that a model's attributes hold.

use std::sync::Arc;

use deferent_core::{Error, Source, Span};

/// Puts an error in an attribute's text, unless it is known to lie elsewhere. With no span, it marks the whole.
pub fn placed(error: Error, source: &Arc<Source>) -> Error {
    if error.file().is_some() {
        return error;
    }
    let error = error.at(Span::new(0, source.text.len()));
    if !source.text.contains('\n') {
        return error.within(source);
    }
    // A line break in a value is `&#10;` in the file, where it starts no line.
    let text = source.text.replace('\n', " ");
    error.within(&Arc::new(Source { file: source.file.clone(), text, first_line: source.first_line }))
}

/// If `text` starts with a string literal: its length, which runs to the end if it is never closed.
pub fn string_len(text: &[u8]) -> Option<usize> {
    let (&quote @ (b'"' | b'\''), rest) = text.split_first()? else { return None };
    let mut is_escaped = false;
    let closes = |&byte: &u8| {
        let closes = byte == quote && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    };
    Some(rest.iter().position(closes).map_or(text.len(), |at| at + 2))
}
