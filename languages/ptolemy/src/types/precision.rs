//! The precision of fixed-point numbers.

use deferent_core::BinaryOp;

/// How many bits there are, and how many of them stand before the point, the sign included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precision {
    pub(crate) bits: i64,
    pub(crate) integer_bits: i64,
}

impl Precision {
    fn of_parts(integer_bits: i64, fraction_bits: i64) -> Self {
        Self { bits: integer_bits.saturating_add(fraction_bits), integer_bits }
    }

    pub(crate) fn fraction_bits(self) -> i64 {
        self.bits.saturating_sub(self.integer_bits)
    }

    /// The least precision that holds the numbers of both.
    pub(crate) fn widest(self, other: Self) -> Self {
        Self::of_parts(
            self.integer_bits.max(other.integer_bits),
            self.fraction_bits().max(other.fraction_bits()),
        )
    }

    /// The precision of the result of `+`, `-`, `*` or `/`.
    pub(crate) fn grown(self, op: BinaryOp, other: Self) -> Option<Self> {
        let (ia, fa, ib, fb) =
            (self.integer_bits, self.fraction_bits(), other.integer_bits, other.fraction_bits());
        match op {
            BinaryOp::Add | BinaryOp::Subtract => {
                Some(Self::of_parts(ia.max(ib).checked_add(1)?, fa.max(fb)))
            }
            BinaryOp::Multiply => Some(Self::of_parts(ia.checked_add(ib)?, fa.checked_add(fb)?)),
            BinaryOp::Divide => {
                Some(Self::of_parts(ia.checked_add(fb)?.checked_add(2)?, fa.checked_add(ib)?))
            }
            _ => None,
        }
    }
}
