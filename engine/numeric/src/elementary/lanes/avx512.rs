//! Eight lanes.

#![expect(unsafe_code, reason = "vector instructions")]

use std::arch::x86_64::*;

use super::{Mask, Register, Table};

/// A register of AVX-512F and AVX-512DQ.
///
/// Its methods assume those instructions, so only a function that enables them may name this type.
#[derive(Clone, Copy)]
pub struct Avx512(__m512d);

impl Avx512 {
    #[inline(always)]
    fn from_bits(bits: __m512i) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_castsi512_pd(bits) })
    }

    #[inline(always)]
    fn to_bits(self) -> __m512i {
        // SAFETY: the processor has these instructions; see the type.
        unsafe { _mm512_castpd_si512(self.0) }
    }
}

impl Register for Avx512 {
    const WIDTH: usize = 8;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_set1_pd(value) })
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        // SAFETY: the processor has this instruction, which needs no alignment, and the slice is one register long.
        Self(unsafe { _mm512_loadu_pd(values[..Self::WIDTH].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, out: &mut [f64]) {
        // SAFETY: the processor has this instruction, which needs no alignment, and the slice is one register long.
        unsafe { _mm512_storeu_pd(out[..Self::WIDTH].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_add_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_sub_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_mul_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_div_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn neg(self) -> Self {
        self.bitxor(Self::splat(-0.0))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_fmadd_pd(self.0, factor.0, addend.0) })
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_sqrt_pd(self.0) })
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_min_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_max_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn equals(self, other: Self) -> Mask {
        // SAFETY: the processor has these instructions; see the type.
        unsafe { _mm512_cmp_pd_mask::<_CMP_EQ_OQ>(self.0, other.0) }
    }

    #[inline(always)]
    fn at_most(self, other: Self) -> Mask {
        // SAFETY: the processor has these instructions; see the type.
        unsafe { _mm512_cmp_pd_mask::<_CMP_LE_OQ>(self.0, other.0) }
    }

    #[inline(always)]
    fn if_at_most(self, a: Self, b: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_maskz_mov_pd(a.at_most(b), self.0) })
    }

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_and_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe { _mm512_xor_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn add_bits(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self::from_bits(unsafe { _mm512_add_epi64(self.to_bits(), other.to_bits()) })
    }

    #[inline(always)]
    fn sub_bits(self, other: Self) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self::from_bits(unsafe { _mm512_sub_epi64(self.to_bits(), other.to_bits()) })
    }

    #[inline(always)]
    fn shl(self, count: u8) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self::from_bits(unsafe { _mm512_sllv_epi64(self.to_bits(), _mm512_set1_epi64(count.into())) })
    }

    #[inline(always)]
    fn shr(self, count: u8) -> Self {
        // SAFETY: the processor has these instructions; see the type.
        Self::from_bits(unsafe { _mm512_srlv_epi64(self.to_bits(), _mm512_set1_epi64(count.into())) })
    }

    #[inline(always)]
    fn look_up(self, table: &Table) -> Self {
        let (index, entries) = (self.to_bits(), &table.0);
        // SAFETY: the processor has these instructions; see the type.
        Self(unsafe {
            let lower = _mm512_permutex2var_pd(Self::load(entries).0, index, Self::load(&entries[8..]).0);
            let upper =
                _mm512_permutex2var_pd(Self::load(&entries[16..]).0, index, Self::load(&entries[24..]).0);
            _mm512_mask_blend_pd(_mm512_test_epi64_mask(index, _mm512_set1_epi64(16)), lower, upper)
        })
    }
}
