//! The operators: how each is spelt, and how tightly it binds.

use deferent_core::BinaryOp::{self, *};
use deferent_core::UnaryOp;

/// Each infix operator with its level. A higher level binds more tightly.
const INFIX: [(&str, BinaryOp, u8); 20] = [
    ("||", Or, 1),
    ("&&", And, 2),
    ("|", BitOr, 3),
    ("#", BitXor, 4),
    ("&", BitAnd, 5),
    ("==", Equal, 6),
    ("!=", NotEqual, 6),
    ("<", Less, 7),
    ("<=", LessOrEqual, 7),
    (">", Greater, 7),
    (">=", GreaterOrEqual, 7),
    ("<<", ShiftLeft, 8),
    (">>", ShiftRight, 8),
    (">>>", UnsignedShiftRight, 8),
    ("+", Add, 9),
    ("-", Subtract, 9),
    ("*", Multiply, 10),
    ("/", Divide, 10),
    ("%", Remainder, 10),
    ("^", Power, 11),
];

/// The longest infix operator that `text` starts with, its level and its length.
pub(super) fn infix_at(text: &str) -> Option<(BinaryOp, u8, usize)> {
    let first = text.as_bytes().first();
    let found = INFIX
        .iter()
        .filter(|(spelling, ..)| spelling.as_bytes().first() == first && text.starts_with(spelling));
    found.map(|&(spelling, op, level)| (op, level, spelling.len())).max_by_key(|&(.., len)| len)
}

/// The infix operator that is this one byte, and starts no other.
pub(super) const fn infix_of(byte: u8) -> Option<(BinaryOp, u8)> {
    let (mut found, mut position) = (None, 0);
    while position < INFIX.len() {
        match *INFIX[position].0.as_bytes() {
            [only] if only == byte => found = Some((INFIX[position].1, INFIX[position].2)),
            [first, ..] if first == byte => return None,
            _ => {}
        }
        position += 1;
    }
    found
}

/// Comparisons and shifts do not: `a < b < c` is an error.
pub(crate) fn can_chain(level: u8) -> bool {
    !(6..=8).contains(&level)
}

pub(crate) fn spelling(op: BinaryOp) -> &'static str {
    INFIX.iter().find(|&&(_, known, _)| known == op).map_or("?", |&(spelling, ..)| spelling)
}

pub(crate) fn prefix_spelling(op: UnaryOp) -> &'static str {
    match op {
        UnaryOp::Negate => "-",
        UnaryOp::Not => "!",
        UnaryOp::Complement => "~",
    }
}
