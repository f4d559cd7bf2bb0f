//! Colours for a line that is being typed, and so may not parse.

use std::ops::Range;

use deferent::Language;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Number,
    Name,
    String,
    OpenString,
    Comment,
    Bracket,
    Other,
}

pub fn tokens(language: Language, line: &str) -> impl Iterator<Item = (Kind, Range<usize>)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (kind, len) = first_token(language, &line[start..])?;
        start += len;
        Some((kind, start - len..start))
    })
}

fn first_token(language: Language, text: &str) -> Option<(Kind, usize)> {
    let (quotes, is_like_c) = match language {
        Language::Spice => ("\"", false),
        Language::Ftm => ("'", false),
        _ => ("\"'", true),
    };
    let first = text.chars().next()?;
    let until = |ends: fn(char) -> bool| text.find(ends).unwrap_or(text.len());
    Some(match first {
        '0'..='9' => (Kind::Number, until(|c| !c.is_alphanumeric() && c != '.')),
        '(' | ')' | '[' | ']' | '{' | '}' => (Kind::Bracket, 1),
        '/' if is_like_c && text.starts_with("//") => (Kind::Comment, until(|c| c == '\n')),
        '/' if is_like_c && text.starts_with("/*") => {
            (Kind::Comment, text[2..].find("*/").map_or(text.len(), |end| end + 4))
        }
        _ if first.is_alphabetic() || first == '_' => {
            (Kind::Name, until(|c| !c.is_alphanumeric() && c != '_'))
        }
        _ if quotes.contains(first) => {
            let mut is_escaped = false;
            let closes = |c| {
                !std::mem::replace(&mut is_escaped, false)
                    && (c == first || {
                        is_escaped = is_like_c && c == '\\';
                        false
                    })
            };
            text[1..].find(closes).map_or((Kind::OpenString, text.len()), |end| (Kind::String, end + 2))
        }
        _ => (Kind::Other, first.len_utf8()),
    })
}

/// The bracket at or before the cursor, and its partner.
fn matching(line: &str, tokens: &[(Kind, Range<usize>)], cursor: usize) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    let brackets = tokens.iter().filter(|(kind, _)| *kind == Kind::Bracket).map(|(_, range)| range.start);
    let pairs = brackets.filter_map(|at| {
        if line[at..].starts_with(['(', '[', '{']) {
            open.push(at);
            None
        } else {
            Some([open.pop()?, at])
        }
    });
    pairs.into_iter().find(|pair| pair.iter().any(|&at| at == cursor || at + 1 == cursor))
}

fn styled(code: &str, text: &str) -> String {
    format!("\x1b[{code}m{text}\x1b[0m")
}

pub fn faint(text: &str) -> String {
    styled("2", text)
}

pub fn paint(language: Language, line: &str, cursor: usize) -> String {
    let tokens: Vec<_> = tokens(language, line).collect();
    let pair = matching(line, &tokens, cursor);
    let piece = |(kind, range): &(Kind, Range<usize>)| {
        let text = &line[range.clone()];
        match kind {
            Kind::Number => styled("33", text),
            Kind::String | Kind::OpenString => styled("32", text),
            Kind::Comment => faint(text),
            Kind::Name
                if line[..range.start].trim_start() == ":"
                    || ["function", "true", "false"].contains(&text) =>
            {
                styled("35", text)
            }
            Kind::Name if language.built_ins().any(|built_in| built_in.name() == text) => styled("34", text),
            Kind::Bracket if pair.is_some_and(|pair| pair.contains(&range.start)) => styled("1;4", text),
            _ => text.to_owned(),
        }
    };
    tokens.iter().map(piece).collect()
}
