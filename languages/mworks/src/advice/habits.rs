//! What newcomers write, and how MWorks spells it.

use deferent_core::ErrorKind;
use deferent_core::advice::Cue::*;
use deferent_core::advice::{Habit, Slip};

const CHOICE: &str = "there is no `if` in an expression; `[b, a][(int)condition]` chooses a value";
const POWER: &str = "a power is written `pow(x, y)`";
const PREFIX: &str = "functions need no prefix: write `sqrt(2)`";

const HABITS: &[Habit] = &[
    (Between("*", "*"), POWER),
    (Between("<", ">"), "\"not equal\" is written `!=`"),
    (At("mod"), "a remainder is written `a % b`"),
    (At("if then else"), CHOICE),
    (After("if"), CHOICE),
    (After("let const var"), "a variable is declared with a value: `var x = 1`"),
    (After("lambda def"), "a function is a macro, which an experiment defines with `%define f(x) x + 1`"),
    (Between("math np numpy", "."), PREFIX),
    (At("."), "there are no fields or methods: write `d['key']` or `size(x)`"),
    (At("sec secs seconds msec min minutes"), "the units of time are `us`, `ms` and `s`"),
    (Within('{', ", }"), "a dictionary is written `{'a': 1}`, and a list `[1, 2]`"),
    (Within('[', ":"), "an index is one value; there are no slices"),
    (Within('(', ","), "a list is written `[1, 2]`"),
    (Within('(', ";"), "arguments are parted by commas"),
    (At(";"), "a statement ends with its line, and needs no `;`"),
    (Unknown("if( ifelse( where("), CHOICE),
    (Unknown("len( length( count("), "the length of a list, a dictionary or a string is `size(x)`"),
    (Unknown("ln( log("), "the natural logarithm is `logn`"),
    (Unknown("power("), POWER),
    (
        Unknown("int( float( bool( str( string("),
        "a conversion is written `(int)x`, `(float)x`, `(bool)x` or `(string)x`",
    ),
    (Unknown("range("), "`[0:9]` counts from 0 to 9"),
    (Unknown("random("), "`rand()` draws a number from 0 to 1"),
    (Unknown("print("), "an expression prints its own value"),
    (Unknown("none null nil"), "there is no missing value; use 0 or `''`"),
];

pub(crate) fn advice(slip: &Slip) -> Option<String> {
    slip.look_up(HABITS)
        .or_else(|| bare_key(slip))
        .or_else(|| slip.in_infix_notation(|name| crate::library::all().get(name).is_some()))
}

/// `{a: 1}`
fn bare_key(slip: &Slip) -> Option<String> {
    let is_key = slip.before.ends_with('{') && slip.rest[slip.marked.len()..].starts_with(':');
    (slip.kind == ErrorKind::Name && is_key)
        .then(|| "a key that is a string needs quotes: `{'a': 1}`".to_owned())
}
