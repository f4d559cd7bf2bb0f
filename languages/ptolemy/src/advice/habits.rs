//! What newcomers write, and how Ptolemy spells it.

use deferent_core::ErrorKind;
use deferent_core::advice::Cue::*;
use deferent_core::advice::{Habit, Slip};

const CHOICE: &str = "a choice is written `condition ? a : b`";

const HABITS: &[Habit] = &[
    (At("and"), "\"and\" is written `&&`"),
    (At("or"), "\"or\" is written `||`"),
    (At("mod"), "a remainder is written `a % b`"),
    (After("not"), "\"not\" is written `!`"),
    (At("if then else"), CHOICE),
    (After("if"), CHOICE),
    (After("lambda def"), "a function is written `function(x) x + 1`"),
    (After("let var const"), "a variable needs no declaration: write `x = 1`"),
    (Between("+ - * /", "="), "there is no `+=` or its like: write `x = x + 1`"),
    (Between("[", "]"), "a matrix cannot be empty; `emptyArray(int)` is an empty array"),
    (At("["), "an index goes in parentheses, and counts from 0: `a(0)`"),
    (Within('{', ":"), "a record is written `{a = 1, b = 2}`"),
    (Within('(', ";"), "arguments are parted by commas"),
    (Unknown("if( ifelse( where("), CHOICE),
    (Unknown("and( or( not("), "the logical operators are `&&`, `||` and `!`"),
    (Unknown("len( length( size( count("), "the length of an array or a string is `x.length()`"),
    (Unknown("ln("), "the natural logarithm is `log`"),
    (Unknown("power("), "a power is written `x^2`, or `pow(x, y)`"),
    (Unknown("average( avg("), "the average of an array is `mean({1, 2})`"),
    (Unknown("str("), "`toString(x)` makes a string"),
    (Unknown("range("), "`[0:1:9].toArray()` counts from 0 to 9"),
    (Unknown("print("), "an expression prints its own value"),
    (Unknown("math. np. numpy."), "functions and constants need no prefix: write `sqrt(2)` or `pi`"),
    (Unknown("none null"), "the missing value is `nil`"),
];

pub(crate) fn advice(slip: &Slip) -> Option<String> {
    slip.look_up(HABITS)
        .or_else(|| joined_strings(slip))
        .or_else(|| after_a_statement(slip).map(str::to_owned))
        .or_else(|| slip.in_infix_notation(|name| crate::library::all().get(name).is_some()))
}

/// A spreadsheet's `"a" & "b"`.
fn joined_strings(slip: &Slip) -> Option<String> {
    let is_join = slip.kind == ErrorKind::Type
        && ["\" & ", " & \"", "\"&\""].iter().any(|text| slip.marked.contains(text));
    is_join.then(|| "strings are joined with `+`".to_owned())
}

/// Advice on what follows text that is a whole statement.
fn after_a_statement(slip: &Slip) -> Option<&'static str> {
    Some(match (slip.marked, slip.before.contains(['(', '[', '{'])) {
        ("=", _) if slip.before.ends_with(')') => {
            "compare with `==`, or define a function with `f = function(x) x^2`"
        }
        ("!", _) if slip.before.ends_with(char::is_alphanumeric) => {
            "`!` means \"not\"; there is no factorial"
        }
        (";", false) => "a statement ends with its line, and needs no `;`",
        (",", false) => "a number has no commas, and an array is written `{1, 2}`",
        _ => return None,
    })
}
