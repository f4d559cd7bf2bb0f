//! How operators and escapes are written.

use deferent_core::BinaryOp::{self, *};

/// Each spelling of each operator, with its level. Of two that start alike, the longer comes first.
pub(crate) const INFIX: [(&str, BinaryOp, u8); 24] = [
    ("||", Or, 1),
    ("or", Or, 1),
    ("#OR", Or, 1),
    ("&&", And, 2),
    ("and", And, 2),
    ("#AND", And, 2),
    ("==", Equal, 3),
    ("!=", NotEqual, 3),
    ("<=", LessOrEqual, 3),
    (">=", GreaterOrEqual, 3),
    ("=<", LessOrEqual, 3),
    ("=>", GreaterOrEqual, 3),
    ("=", Equal, 3),
    ("<", Less, 3),
    (">", Greater, 3),
    ("#LT", Less, 3),
    ("#LE", LessOrEqual, 3),
    ("#GT", Greater, 3),
    ("#GE", GreaterOrEqual, 3),
    ("+", Add, 4),
    ("-", Subtract, 4),
    ("*", Multiply, 5),
    ("/", Divide, 5),
    ("%", Remainder, 5),
];

pub(crate) const COMPOUND_ASSIGNMENTS: [(&str, BinaryOp); 5] =
    [("+=", Add), ("-=", Subtract), ("*=", Multiply), ("/=", Divide), ("%=", Remainder)];

/// Each letter that may follow a backslash, and what the two stand for. Any other backslash stays.
pub(crate) const ESCAPES: [(char, char); 12] = [
    ('a', '\u{7}'),
    ('b', '\u{8}'),
    ('f', '\u{c}'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\u{b}'),
    ('\\', '\\'),
    ('\'', '\''),
    ('"', '"'),
    ('?', '?'),
    ('$', '$'),
];

pub(crate) fn spelling(op: BinaryOp) -> &'static str {
    INFIX.iter().find(|&&(_, known, _)| known == op).map_or("?", |&(spelling, ..)| spelling)
}
