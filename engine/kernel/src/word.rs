//! How the back ends hold values: every type in 64 bits, so that one kind of register or block serves all.

use crate::ir::{Scalar, Type};

/// The bits of a value. An `Int` is sign-extended, and true is all ones.
///
/// They travel as a double, so that the commonest type never leaves the floating-point registers.
pub type Word = f64;

/// A Rust type that stands for one of the kernel's.
pub trait Lane: Copy + 'static {
    fn from_word(word: Word) -> Self;
    fn to_word(self) -> Word;
}

impl Lane for f64 {
    #[inline]
    fn from_word(word: Word) -> Self {
        word
    }

    #[inline]
    fn to_word(self) -> Word {
        self
    }
}

impl Lane for i64 {
    #[inline]
    fn from_word(word: Word) -> Self {
        word.to_bits().cast_signed()
    }

    #[inline]
    fn to_word(self) -> Word {
        Word::from_bits(self.cast_unsigned())
    }
}

impl Lane for i32 {
    #[inline]
    fn from_word(word: Word) -> Self {
        i64::from_word(word) as i32
    }

    #[inline]
    fn to_word(self) -> Word {
        i64::from(self).to_word()
    }
}

impl Lane for bool {
    #[inline]
    fn from_word(word: Word) -> Self {
        i64::from_word(word) < 0
    }

    #[inline]
    fn to_word(self) -> Word {
        (-i64::from(self)).to_word()
    }
}

impl Scalar {
    pub(crate) fn from_word(word: Word, ty: Type) -> Self {
        match ty {
            Type::Bool => Self::Bool(Lane::from_word(word)),
            Type::Int => Self::Int(Lane::from_word(word)),
            Type::Long => Self::Long(Lane::from_word(word)),
            Type::Double => Self::Double(word),
        }
    }

    pub(crate) fn to_word(self) -> Word {
        match self {
            Self::Bool(x) => x.to_word(),
            Self::Int(x) => x.to_word(),
            Self::Long(x) => x.to_word(),
            Self::Double(x) => x,
        }
    }
}
