//! Four lanes.

#![expect(unsafe_code, reason = "vector instructions")]

use std::arch::x86_64::*;

use super::{Mask, Register, Table};

/// A register of AVX2 and FMA.
///
/// Its methods assume those instructions, so only a function that enables them may name this type.
#[derive(Clone, Copy)]
pub struct Avx2(__m256d);

impl Avx2 {
    #[inline(always)]
    fn from_bits(bits: __m256i) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_castsi256_pd(bits) })
    }

    #[inline(always)]
    fn to_bits(self) -> __m256i {
        // SAFETY: the processor has these instructions; see the type.
        unsafe { _mm256_castpd_si256(self.0) }
    }
}

impl Register for Avx2 {
    const WIDTH: usize = 4;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_set1_pd(value) })
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        // SAFETY: the processor has this instruction, which needs no alignment, and the slice is one register long.
        Self(unsafe { _mm256_loadu_pd(values[..Self::WIDTH].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, out: &mut [f64]) {
        // SAFETY: the processor has this instruction, which needs no alignment, and the slice is one register long.
        unsafe { _mm256_storeu_pd(out[..Self::WIDTH].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_add_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_sub_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_mul_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_div_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn neg(self) -> Self {
        self.bitxor(Self::splat(-0.0))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_fmadd_pd(self.0, factor.0, addend.0) })
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_sqrt_pd(self.0) })
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_min_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_max_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn equals(self, other: Self) -> Mask {
        // SAFETY: the processor has these instructions; see the type.
        unsafe { _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_EQ_OQ>(self.0, other.0)) as Mask }
    }

    #[inline(always)]
    fn at_most(self, other: Self) -> Mask {
        // SAFETY: the processor has these instructions; see the type.
        unsafe { _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LE_OQ>(self.0, other.0)) as Mask }
    }

    #[inline(always)]
    fn if_at_most(self, a: Self, b: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_and_pd(self.0, _mm256_cmp_pd::<_CMP_LE_OQ>(a.0, b.0)) })
    }

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_and_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm256_xor_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn add_bits(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self::from_bits(unsafe { _mm256_add_epi64(self.to_bits(), other.to_bits()) })
    }

    #[inline(always)]
    fn sub_bits(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self::from_bits(unsafe { _mm256_sub_epi64(self.to_bits(), other.to_bits()) })
    }

    #[inline(always)]
    fn shl(self, count: u8) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self::from_bits(unsafe { _mm256_sllv_epi64(self.to_bits(), _mm256_set1_epi64x(count.into())) })
    }

    #[inline(always)]
    fn shr(self, count: u8) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self::from_bits(unsafe { _mm256_srlv_epi64(self.to_bits(), _mm256_set1_epi64x(count.into())) })
    }

    #[inline(always)]
    fn look_up(self, table: &Table) -> Self {
        // Four loads, since gathering is slow on many of the processors that stop at AVX2.
        let mut lanes = [0.0; Self::WIDTH];
        self.store(&mut lanes);
        for lane in &mut lanes {
            *lane = lane.look_up(table);
        }
        Self::load(&lanes)
    }
}
