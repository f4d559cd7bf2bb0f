//! The operators. What each does is the language's to say, but all agree on what a comparison asks.

use std::cmp::Ordering;

use deferent_kernel::{self as kernel, Builder, Reg};

/// A prefix operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum UnaryOp {
    Negate,
    Not,
    Complement,
}

/// An infix operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    ShiftLeft,
    ShiftRight,
    UnsignedShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    /// `a, b`, where a comma is an operator.
    Pair,
}

use BinaryOp::*;

impl BinaryOp {
    /// Whether this is one of the six comparisons.
    pub fn is_comparison(self) -> bool {
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }

    /// Whether this comparison holds of operands in that order; `None` is for NaN.
    #[inline]
    pub fn holds(self, order: Option<Ordering>) -> bool {
        match order {
            Some(Ordering::Less) => matches!(self, Less | LessOrEqual | NotEqual),
            Some(Ordering::Equal) => matches!(self, LessOrEqual | GreaterOrEqual | Equal),
            Some(Ordering::Greater) => matches!(self, Greater | GreaterOrEqual | NotEqual),
            None => self == NotEqual,
        }
    }

    /// The kernel operation for this comparison, of two registers of one type.
    pub fn lower_comparison(self, builder: &mut Builder, left: Reg, right: Reg) -> Option<Reg> {
        match self {
            Equal => builder.binary(kernel::BinaryOp::Eq, left, right),
            NotEqual => builder.binary(kernel::BinaryOp::Ne, left, right),
            Less => builder.binary(kernel::BinaryOp::Lt, left, right),
            LessOrEqual => builder.binary(kernel::BinaryOp::Le, left, right),
            Greater => builder.binary(kernel::BinaryOp::Lt, right, left),
            GreaterOrEqual => builder.binary(kernel::BinaryOp::Le, right, left),
            _ => None,
        }
    }
}
