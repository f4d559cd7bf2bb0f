//! What helps a user past a language's surprises: hints about traps, and advice on errors.
//!
//! None of it runs while a sound statement is parsed or evaluated.

mod pasted;
mod trap;

pub use pasted::pasted_character;
pub use trap::{Rule, Site, Term, balanced, chained_comparison, find_traps, negated_power, tower_of_powers};

pub use crate::syntax::slip::{Cue, Habit, Slip};
use crate::{Error, Language};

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
