//! What an instruction set must provide, and the one-lane form that defines each operation.

/// The outcome of a comparison: a bit for each lane, the first lane lowest.
pub type Mask = u8;

/// A table small enough for AVX-512 to read by permuting registers, which is much faster than gathering.
#[repr(align(64))]
pub struct Table(pub [f64; 32]);

/// A register of doubles. Every operation gives each lane the bits that `f64` gives.
pub trait Register: Copy {
    const WIDTH: usize;
    const EVERY_LANE: Mask = Mask::MAX >> (Mask::BITS as usize - Self::WIDTH);

    fn splat(value: f64) -> Self;
    fn load(values: &[f64]) -> Self;
    fn store(self, out: &mut [f64]);

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn neg(self) -> Self;
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    fn sqrt(self) -> Self;
    /// `other` on a tie or a NaN.
    fn min(self, other: Self) -> Self;
    /// `other` on a tie or a NaN.
    fn max(self, other: Self) -> Self;
    fn equals(self, other: Self) -> Mask;
    fn at_most(self, other: Self) -> Mask;
    /// `self` where `a <= b`, and zero elsewhere.
    fn if_at_most(self, a: Self, b: Self) -> Self;

    fn bitand(self, other: Self) -> Self;
    fn bitxor(self, other: Self) -> Self;
    fn add_bits(self, other: Self) -> Self;
    fn sub_bits(self, other: Self) -> Self;
    fn shl(self, count: u8) -> Self;
    fn shr(self, count: u8) -> Self;
    fn look_up(self, table: &Table) -> Self;

    #[inline(always)]
    fn is_positive_normal(self) -> Mask {
        Self::splat(f64::MIN_POSITIVE).at_most(self) & self.at_most(Self::splat(f64::MAX))
    }
}

impl Register for f64 {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        values[0]
    }

    #[inline(always)]
    fn store(self, out: &mut [f64]) {
        out[0] = self;
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self * other
    }

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        self / other
    }

    #[inline(always)]
    fn neg(self) -> Self {
        -self
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        f64::mul_add(self, factor, addend)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    #[inline(always)]
    fn equals(self, other: Self) -> Mask {
        Mask::from(self == other)
    }

    #[inline(always)]
    fn at_most(self, other: Self) -> Mask {
        Mask::from(self <= other)
    }

    #[inline(always)]
    fn if_at_most(self, a: Self, b: Self) -> Self {
        Self::from_bits(self.to_bits() & u64::from(a <= b).wrapping_neg())
    }

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self::from_bits(self.to_bits() & other.to_bits())
    }

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        Self::from_bits(self.to_bits() ^ other.to_bits())
    }

    #[inline(always)]
    fn add_bits(self, other: Self) -> Self {
        Self::from_bits(self.to_bits().wrapping_add(other.to_bits()))
    }

    #[inline(always)]
    fn sub_bits(self, other: Self) -> Self {
        Self::from_bits(self.to_bits().wrapping_sub(other.to_bits()))
    }

    #[inline(always)]
    fn shl(self, count: u8) -> Self {
        Self::from_bits(self.to_bits() << count)
    }

    #[inline(always)]
    fn shr(self, count: u8) -> Self {
        Self::from_bits(self.to_bits() >> count)
    }

    #[inline(always)]
    fn look_up(self, table: &Table) -> Self {
        table.0[self.to_bits() as usize % table.0.len()]
    }

    /// One comparison of integers, which leaves the floating-point units to the arithmetic.
    #[inline(always)]
    fn is_positive_normal(self) -> Mask {
        Mask::from((Self::MIN_POSITIVE.to_bits()..=Self::MAX.to_bits()).contains(&self.to_bits()))
    }
}
