//! Positions in strings, which count UTF-16 code units as Java's do.

use deferent_core::{Error, Result, Text};

pub(crate) fn length(text: &str) -> i32 {
    if text.is_ascii() { text.len() as i32 } else { text.encode_utf16().count() as i32 }
}

pub(crate) fn substring(text: Text, start: i32, end: i32) -> Result<String> {
    let range = usize::try_from(start).ok().zip(usize::try_from(end).ok()).map(|(start, end)| start..end);
    let part = range.and_then(|range| {
        if text.is_ascii() {
            text.get(range).map(str::to_owned)
        } else {
            units(&text).get(range).map(String::from_utf16_lossy)
        }
    });
    part.ok_or_else(|| {
        Error::bad_value(format!(
            "positions {start} to {end} are outside a string of length {}",
            length(&text)
        ))
    })
}

fn units(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

/// The offset in bytes of the first character that starts at `position` or later.
fn byte_offset(text: &str, position: i32) -> usize {
    let mut passed = 0;
    let reached = |&(_, c): &(usize, char)| {
        passed += c.len_utf16() as i32;
        passed - c.len_utf16() as i32 >= position
    };
    text.char_indices().find(reached).map_or(text.len(), |(offset, _)| offset)
}

pub(crate) fn index_of(text: &str, part: &str, from: i32) -> i32 {
    let start = byte_offset(text, from);
    text[start..].find(part).map_or(-1, |offset| length(&text[..start + offset]))
}

pub(crate) fn last_index_of(text: &str, part: &str, from: i32) -> i32 {
    let end = text.floor_char_boundary(byte_offset(text, from) + part.len());
    text[..end].rfind(part).filter(|_| from >= 0).map_or(-1, |offset| length(&text[..offset]))
}

/// The character, or the half of one, that starts at `start`. `asked` is the position for the message.
pub(crate) fn code_point(text: &str, start: i32, asked: i32) -> Result<i32> {
    let first = usize::try_from(start)
        .ok()
        .and_then(|start| char::decode_utf16(text.encode_utf16().skip(start)).next());
    let outside =
        || Error::bad_value(format!("position {asked} is outside a string of length {}", length(text)));
    Ok(first.ok_or_else(outside)?.map_or_else(|half| half.unpaired_surrogate().into(), |c| c as i32))
}
