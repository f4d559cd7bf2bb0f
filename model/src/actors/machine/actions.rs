//! The syntax of a transition's actions: `name = expression; port(1) = expression`.

use std::ops::Range;
use std::sync::Arc;

use deferent_core::{Error, Result, Source, Span};

use crate::text::{placed, string_len};

pub(super) struct Action<'a> {
    pub name: &'a str,
    pub channel: Option<usize>,
    /// The place of what is left of `=`.
    pub target: Span,
    pub expression: Arc<Source>,
}

pub(super) fn parse(source: &Arc<Source>) -> Result<Vec<Action<'_>>> {
    let (code, mut actions) = (mask(&source.text), Vec::new());
    let mut start = 0;
    for piece in code.split(';') {
        let range = start..start + piece.len();
        if !piece.trim().is_empty() {
            let malformed =
                || Error::syntax("an action must be `name = expression`", Span::new(start, range.end));
            actions.push(action(source, piece, range.clone()).ok_or_else(|| placed(malformed(), source))?);
        }
        start = range.end + 1;
    }
    Ok(actions)
}

/// Reads the action at `range`, which is `masked` once masked.
fn action<'a>(source: &'a Source, masked: &str, range: Range<usize>) -> Option<Action<'a>> {
    let (text, equals) = (&source.text[range.clone()], masked.find('=')?);
    let (first, last) = (masked.len() - masked.trim_start().len(), masked[..equals].trim_end().len());
    let target = text.get(first..last)?;
    let (name, channel) = match target.split_once('(') {
        Some((name, rest)) => (name.trim_end(), Some(rest.strip_suffix(')')?.trim().parse().ok()?)),
        None => (target, None),
    };
    let expression = Source {
        file: source.file.clone(),
        text: text[equals + 1..].to_owned(),
        first_line: source.first_line,
    };
    let target = Span::new(range.start + first, range.start + last);
    Some(Action { name, channel, target, expression: expression.into() })
}

/// `text`, byte for byte, with comments blanked, and with strings and the insides of brackets as `_`.
/// What is left of `;` and `=` is then the actions' own.
fn mask(text: &str) -> String {
    let (mut masked, mut depth) = (String::with_capacity(text.len()), 0usize);
    while let Some(next) = text[masked.len()..].chars().next() {
        let rest = &text[masked.len()..];
        let through = |end: &str| rest[2..].find(end).map_or(rest.len(), |at| 2 + at + end.len());
        let (filler, len) = match string_len(rest.as_bytes()) {
            Some(len) => ('_', len),
            None if rest.starts_with("//") => (' ', through("\n")),
            None if rest.starts_with("/*") => (' ', through("*/")),
            None if depth > 0 || !next.is_ascii() => ('_', next.len_utf8()),
            None => (next, 1),
        };
        match next {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        masked.extend(std::iter::repeat_n(filler, len));
    }
    masked
}
