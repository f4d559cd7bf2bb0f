//! What newcomers write, and how SPICE spells it.

use deferent_core::advice::Cue::*;
use deferent_core::advice::{Habit, Slip};
use deferent_core::{ErrorKind, excerpt};

use crate::syntax::SUFFIXES;

const CHOICE: &str = "a choice is written `condition ? a : b`";
const BRACES: &str = "an expression needs no braces or quotes round it";
const FUNCTION: &str = "a function is defined with `define f(x) x^2`";

const HABITS: &[Habit] = &[
    (At("if then else"), CHOICE),
    (After("if"), CHOICE),
    (At("mod"), "a remainder is written `a % b`"),
    (After("var const .param param"), "a vector is made with `let x = 1`"),
    (After("lambda def .func"), FUNCTION),
    (Opens("plot .plot .print .meas .measure meas"), "the command that shows vectors is `print v(out)`"),
    (Opens("load"), "a rawfile is loaded from outside an expression, as by `--load FILE`"),
    (Opens("{ '"), BRACES),
    (Between("+ - * /", "="), "there is no `+=` or its like: write `let x = x + 1`"),
    (At("["), "a vector is made with `compose x values 1 2 3`"),
    (Within('(', ";"), "arguments are parted by commas"),
    (Unknown("if( ifelse( where("), CHOICE),
    (Unknown("len( size( count("), "the length of a vector is `length(x)`"),
    (Unknown("power("), "a power is written `x^2`"),
    (Unknown("average( avg("), "the average of a vector is `mean(x)`"),
    (Unknown("range("), "`vector(10)` counts from 0 to 9"),
    (Unknown("math. np. numpy."), "functions and constants need no prefix: write `sqrt(2)` or `pi`"),
    (Unknown("$"), "a name needs no `$`"),
    (Unknown("{"), BRACES),
    (Unknown("'"), "there are no strings; a name may stand in double quotes"),
];

pub(crate) fn advice(slip: &Slip) -> Option<String> {
    let advice = match slip.kind {
        ErrorKind::Syntax => in_a_number(slip).or_else(|| in_a_command(slip).map(str::to_owned)),
        ErrorKind::Name if is_a_definition(slip) => Some(FUNCTION.to_owned()),
        _ => None,
    };
    advice.or_else(|| slip.look_up(HABITS)).or_else(|| {
        slip.in_infix_notation(|name| crate::library::all().get(&name.to_ascii_lowercase()).is_some())
    })
}

/// `f(x) = x^2`
fn is_a_definition(slip: &Slip) -> bool {
    let after = slip.rest[slip.marked.len()..].trim_start();
    let is_probe = slip.marked.starts_with(['v', 'V', 'i', 'I']);
    slip.before.is_empty() && slip.marked.ends_with(')') && !is_probe && after.starts_with("= ")
}

fn in_a_command(slip: &Slip) -> Option<&'static str> {
    let words: Vec<&str> = slip.before.split_whitespace().take(3).collect();
    match words[..] {
        ["let"] | ["let", _] if !slip.before.contains(['=', '[']) => {
            Some("a vector is made with `let x = 1`")
        }
        _ if slip.marked.starts_with(':') && slip.before.contains('[') => {
            Some("a range of items is written `x[lo,hi]`, with both ends included")
        }
        _ => None,
    }
}

/// `4k7`, `1µF`, `1kΩ` and `1 k`
fn in_a_number(slip: &Slip) -> Option<String> {
    let word = slip.before.rsplit(|c: char| !c.is_ascii_alphanumeric()).next()?;
    let suffix = word.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = word.strip_suffix(suffix).filter(|digits| !digits.is_empty()).map(excerpt)?;
    let is_suffix = |text: &str| SUFFIXES.iter().any(|(known, ..)| known.eq_ignore_ascii_case(text));
    match slip.marked {
        micro if micro.starts_with(['\u{b5}', '\u{3bc}']) => Some("the suffix for micro is `u`".to_owned()),
        ohm if ohm.starts_with(['\u{3a9}', '\u{2126}']) => Some("the unit for ohms is `O`".to_owned()),
        apart if suffix.is_empty() && is_suffix(apart) => {
            Some("a suffix follows its number with no space, as in `1k`".to_owned())
        }
        fraction if is_suffix(suffix) && fraction.parse::<u32>().is_ok() => {
            Some(format!("the suffix comes last: write `{digits}.{}{suffix}`", excerpt(fraction)))
        }
        _ => None,
    }
}
