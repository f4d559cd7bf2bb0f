//! The rule that a parameter whose whole value is one string loses its quotes, even through macros.

use std::sync::Arc;

use deferent_core::{Context, Result, Source};

use super::scanner::{Position, Scanner};
use crate::notation::ESCAPES;
use crate::snippet::{Dialect, Macros, Snippet};

/// What a parameter's value comes to: the inside of its string, in the plain dialect, or else an expression.
pub(super) fn resolve(cx: &mut Context, macros: &Macros, value: &Snippet) -> Result<Snippet> {
    let mut current = value.clone();
    for _ in 0..cx.limits.nesting {
        cx.charge(current.range.len() + current.arguments.len()).map_err(|error| value.locate(error))?;
        match argument(&current).or_else(|| inside_brackets(&current)).or_else(|| expand(macros, &current)) {
            Some(next) => current = next,
            None if is_string_or_word(&current) => return Ok(unquote(current)),
            None => break,
        }
    }
    // This includes a recursive macro, which the parser of expressions reports.
    Ok(value.clone())
}

/// A tag's text. It may come from a macro's parameter, but is not itself a macro.
pub(super) fn resolve_tag(mut tag: Snippet) -> Snippet {
    while let Some(next) = argument(&tag) {
        tag = next;
    }
    unquote(tag)
}

fn scan(snippet: &Snippet) -> Scanner<'_> {
    Scanner::new(&snippet.source.text, snippet.range.clone())
}

fn is_string_or_word(snippet: &Snippet) -> bool {
    let mut scanner = scan(snippet);
    scanner.token().is_some() && scanner.peek().is_none()
}

/// Whether a replicator must fill in a `$name` before this is an expression.
pub(super) fn has_replicator_part(snippet: &Snippet) -> bool {
    let mut scanner = scan(snippet);
    while let Some(first) = scanner.peek() {
        let start = scanner.at;
        scanner.token();
        if !matches!(first, b'\'' | b'"') && snippet.source.text[start..scanner.at].contains('$') {
            return true;
        }
    }
    false
}

fn argument(snippet: &Snippet) -> Option<Snippet> {
    snippet.argument(snippet.text()).cloned()
}

fn inside_brackets(snippet: &Snippet) -> Option<Snippet> {
    let [inside] = last_arguments(snippet, scan(snippet))?.try_into().ok()?;
    Some(inside)
}

/// The body of the macro that the whole of `snippet` uses.
fn expand(macros: &Macros, snippet: &Snippet) -> Option<Snippet> {
    let mut scanner = scan(snippet);
    let definition = macros.get(&snippet.source.text[scanner.name()?])?;
    let Some(parameters) = &definition.parameters else {
        return scanner.peek().is_none().then(|| definition.body.clone());
    };
    let values = last_arguments(snippet, scanner).filter(|values| values.len() == parameters.len())?;
    Some(Snippet { arguments: parameters.iter().cloned().zip(values).collect(), ..definition.body.clone() })
}

/// The expressions in `(a, b)`, if that is all that is left of `snippet`.
fn last_arguments(snippet: &Snippet, mut scanner: Scanner) -> Option<Vec<Snippet>> {
    scanner.eat("(").then_some(())?;
    let mut values = Vec::new();
    while scanner.peek() != Some(b')') && (values.is_empty() || scanner.eat(",")) {
        values.push(Snippet { range: scanner.expression(Position::Argument), ..snippet.clone() });
    }
    (scanner.eat(")") && scanner.peek().is_none()).then_some(values)
}

/// The inside of `snippet` if it is one string, or else `snippet` itself.
pub(super) fn unquote(snippet: Snippet) -> Snippet {
    if scan(&snippet).string().as_ref() != Some(&snippet.range) {
        return snippet;
    }
    let range = snippet.range.start + 1..snippet.range.end - 1;
    Snippet { source: snippet.source, range, dialect: Dialect::Plain, arguments: Arc::default() }
}

/// The inside of a string, with its escapes decoded. `\$` stays, since interpolation comes later.
pub(super) fn unescape(cx: &mut Context, inside: Snippet) -> Result<Snippet> {
    if inside.dialect != Dialect::Plain || !inside.text().contains('\\') {
        return Ok(inside);
    }
    let (mut text, mut characters) = (String::new(), inside.text().chars().peekable());
    while let Some(character) = characters.next() {
        let escape = ESCAPES.iter().find(|(letter, _)| {
            character == '\\' && *letter != '$' && characters.next_if_eq(letter).is_some()
        });
        text.push(escape.map_or(character, |&(_, meaning)| meaning));
    }
    Ok(Snippet::whole(stand_in(cx, &inside, text)?, Dialect::Plain))
}

/// A source of other text, on the line where `original` starts.
pub(super) fn stand_in(cx: &mut Context, original: &Snippet, text: String) -> Result<Arc<Source>> {
    let Source { file, text: whole, first_line } = &*original.source;
    let before = &whole[..original.range.start];
    cx.charge(before.len() / 8).map_err(|error| original.locate(error))?;
    Ok(Arc::new(Source { file: file.clone(), text, first_line: first_line + before.matches('\n').count() }))
}
