//! Each algorithm compiled for each instruction set, and the choice among them.

#![cfg_attr(
    target_arch = "x86_64",
    expect(unsafe_code, reason = "instruction sets are detected at run time")
)]

use super::algorithm::{Algorithm, evaluate, evaluate_slices};

pub type Unary = extern "C" fn(f64) -> f64;
pub type Binary = extern "C" fn(f64, f64) -> f64;

/// An instruction set that this processor has. The choice affects speed, and never a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InstructionSet(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// One lane, with only what the compiler's target promises. Without FMA it is slow, but as exact.
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl InstructionSet {
    /// All that this processor has, from the narrowest to the widest.
    pub fn available() -> impl Iterator<Item = Self> {
        let kinds = [
            (Kind::Baseline, true),
            #[cfg(target_arch = "x86_64")]
            (Kind::Avx2, x86::has_avx2()),
            #[cfg(target_arch = "x86_64")]
            (Kind::Avx512, x86::has_avx512()),
        ];
        kinds.into_iter().filter_map(|(kind, present)| present.then_some(Self(kind)))
    }

    /// The one in use unless another is asked for.
    pub fn widest() -> Self {
        Self::available().last().unwrap_or(Self(Kind::Baseline))
    }

    pub(super) fn unary<A: Algorithm<1>>(self) -> Unary {
        match self.0 {
            Kind::Baseline => unary::<A>,
            #[cfg(target_arch = "x86_64")]
            // SAFETY: both sets include FMA, the function's only demand, and `self` was detected.
            Kind::Avx2 | Kind::Avx512 => unsafe {
                std::mem::transmute::<unsafe extern "C" fn(f64) -> f64, Unary>(x86::unary::<A>)
            },
        }
    }

    pub(super) fn binary<A: Algorithm<2>>(self) -> Binary {
        match self.0 {
            Kind::Baseline => binary::<A>,
            #[cfg(target_arch = "x86_64")]
            // SAFETY: both sets include FMA, the function's only demand, and `self` was detected.
            Kind::Avx2 | Kind::Avx512 => unsafe {
                std::mem::transmute::<unsafe extern "C" fn(f64, f64) -> f64, Binary>(x86::binary::<A>)
            },
        }
    }

    pub(super) fn run<A: Algorithm<N>, const N: usize>(self, columns: [&[f64]; N], out: &mut [f64]) {
        match self.0 {
            Kind::Baseline => evaluate_slices::<A, f64, N>(columns, out),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: only `available` makes this kind, after detecting it.
            Kind::Avx2 => unsafe { x86::run_avx2::<A, N>(columns, out) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: only `available` makes this kind, after detecting it.
            Kind::Avx512 => unsafe { x86::run_avx512::<A, N>(columns, out) },
        }
    }
}

extern "C" fn unary<A: Algorithm<1>>(x: f64) -> f64 {
    evaluate::<A, 1>([x])
}

extern "C" fn binary<A: Algorithm<2>>(x: f64, y: f64) -> f64 {
    evaluate::<A, 2>([x, y])
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Algorithm, evaluate, evaluate_slices};
    use crate::elementary::lanes::{avx2::Avx2, avx512::Avx512};

    pub fn has_avx2() -> bool {
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
    }

    pub fn has_avx512() -> bool {
        has_avx2() && is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq")
    }

    #[target_feature(enable = "fma")]
    pub extern "C" fn unary<A: Algorithm<1>>(x: f64) -> f64 {
        evaluate::<A, 1>([x])
    }

    #[target_feature(enable = "fma")]
    pub extern "C" fn binary<A: Algorithm<2>>(x: f64, y: f64) -> f64 {
        evaluate::<A, 2>([x, y])
    }

    #[target_feature(enable = "avx2,fma")]
    pub fn run_avx2<A: Algorithm<N>, const N: usize>(columns: [&[f64]; N], out: &mut [f64]) {
        evaluate_slices::<A, Avx2, N>(columns, out);
    }

    #[target_feature(enable = "avx512f,avx512dq")]
    pub fn run_avx512<A: Algorithm<N>, const N: usize>(columns: [&[f64]; N], out: &mut [f64]) {
        evaluate_slices::<A, Avx512, N>(columns, out);
    }
}
