//! What newcomers write, and how FTM spells it.

use deferent_core::advice::Cue::*;
use deferent_core::advice::{Habit, Slip};
use deferent_core::{ErrorKind, excerpt};

use super::words::{spaced, split_operator};
use crate::syntax::is_operator;

const CHOICE: &str = "a choice is written `(if condition a b)`";
const LOGIC: &str = "the logical operators are `&&` and `||`";
const SPACES: &str = "an operator needs a space on each side";

const HABITS: &[Habit] = &[
    (At("and or"), LOGIC),
    (At("?"), CHOICE),
    (Within('(', ","), "arguments are parted by spaces, as in `(max 1 2)`"),
    (Within('{', ","), "elements are parted by spaces, as in `{1 2 3}`"),
    (Within('[', ","), "indices are parted by spaces, as in `$m[0 1]`"),
    (At("["), "a tuple is written `{1 2 3}`"),
    (Unknown("!"), "\"not\" is written `(not x)`"),
    (Unknown("-"), "there is no prefix minus: write `(0 - $x)`"),
    (Unknown("+ * /"), "an operator goes between its operands, as in `(1 + 2)`"),
    (
        Unknown("len length size count"),
        "the size of an object is `($x size)`, and that of a list `(listlen ...)`",
    ),
    (Unknown("ln"), "the natural logarithm is `log`"),
    (Unknown("power"), "a power is written `(2 ** 3)`"),
    (Unknown("math. np. numpy."), "functions need no prefix: write `(sqrt 2)`"),
];

pub(crate) fn advice(slip: &Slip) -> Option<String> {
    let advice = match slip.kind {
        ErrorKind::Syntax => in_syntax(slip),
        ErrorKind::Name => in_a_name(slip),
        _ => in_parentheses(slip.marked).map(str::to_owned),
    };
    advice.or_else(|| slip.look_up(HABITS)).or_else(|| slip.unpaired_bracket())
}

fn in_syntax(slip: &Slip) -> Option<String> {
    let is_definition = slip.before.starts_with("const ") || slip.before.starts_with("var ");
    let after = slip.rest[slip.marked.len()..].trim_start();
    Some(match split_operator(slip.marked) {
        Some(meant) => format!("{SPACES}: write `{}`", excerpt(&meant)),
        None if is_definition && is_operator(slip.marked) => {
            "an operator works only in parentheses, as in `const x = (1 + 2)`".to_owned()
        }
        None if slip.before.ends_with('(') && after.starts_with("= ") => {
            "compare with `==`; a variable is defined with `var x = 1`, and assigned with `($x = 2)`"
                .to_owned()
        }
        None => return None,
    })
}

fn in_a_name(slip: &Slip) -> Option<String> {
    let is_assigned = slip.rest[slip.marked.len()..].trim_start().starts_with("= ");
    if is_assigned && slip.marked.starts_with('$') {
        return Some("a name is defined with no `$`, as in `var x = 1` or `const x = 1`".to_owned());
    }
    let meant = spaced(slip.marked).filter(|_| !slip.marked.contains([' ', '(']))?;
    Some(format!("{SPACES}: write `{}`", excerpt(&meant)))
}

/// Advice on parentheses that turned out to hold neither a call nor an operator.
fn in_parentheses(text: &str) -> Option<&'static str> {
    let mut words = text.strip_prefix('(')?.split_whitespace();
    match (words.next()?, words.next()?) {
        (_, "and" | "or") => Some(LOGIC),
        (_, "?") => Some(CHOICE),
        (_, "<>") => Some("\"not equal\" is written `!=`"),
        (first, _) if first.starts_with(char::is_alphabetic) && first.contains('(') => {
            Some("a function goes inside its parentheses, as in `((sin 1) + 1)`")
        }
        _ => None,
    }
}
