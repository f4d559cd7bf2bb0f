//! What helps a user past a language's surprises: hints about traps, and advice on errors.
//!
//! None of it runs while a sound statement is parsed or evaluated.

mod pasted;
mod slip;
mod trap;

pub use pasted::pasted_character;
pub use slip::{Cue, Habit, Slip};
pub use trap::{Rule, Site, Term, balanced, chained_comparison, find_traps, negated_power, tower_of_powers};

use crate::{Error, Language, Lexicon};

/// Improves an error in `source`: names a pasted character that caused it, or says how the language spells
/// what was probably meant.
#[cold]
pub fn explain(language: &dyn Language, error: Error, source: &str) -> Error {
    let Some(slip) = Slip::new(language.lexicon(), &error, source) else { return error };
    if let Some(blamed) = pasted::blame(language, &error, source) {
        return blamed;
    }
    match language.advice(&slip) {
        Some(advice) => Error::new(error.kind(), error.message()).at(slip.span).with_help(advice),
        None => error,
    }
}

/// The characters outside strings and comments, with their positions. A quote that is never closed opens nothing.
fn code(lexicon: &Lexicon, source: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut rest, mut all_closed) = (source, true);
    std::iter::from_fn(move || {
        while all_closed && let Some(after) = after_string_or_comment(lexicon, rest) {
            // Searching again from each later quote would take quadratic time.
            all_closed = after.is_some();
            rest = after.unwrap_or(rest);
        }
        let (position, next) = (source.len() - rest.len(), rest.chars().next()?);
        rest = &rest[next.len_utf8()..];
        Some((position, next))
    })
}

/// If `text` starts with a string or a comment: the text after that, if it is closed.
fn after_string_or_comment<'t>(lexicon: &Lexicon, text: &'t str) -> Option<Option<&'t str>> {
    if lexicon.line_comment.is_some_and(|mark| text.starts_with(mark)) {
        return Some(Some(text.split_once('\n').map_or("", |(_, after)| after)));
    }
    if let Some((open, close)) = lexicon.block_comment.filter(|(open, _)| text.starts_with(open)) {
        return Some(text[open.len()..].split_once(close).map(|(_, after)| after));
    }
    let mut characters = text.chars();
    let quote = characters.next().filter(|&first| lexicon.quotes.contains(first))?;
    while let Some(next) = characters.next() {
        if next == quote {
            return Some(Some(characters.as_str()));
        }
        if next == '\\' && lexicon.has_escapes {
            characters.next();
        }
    }
    Some(None)
}
