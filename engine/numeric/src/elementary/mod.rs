//! The elementary functions of doubles. Each gives the same bits for one number and for a slice, on every
//! processor (NaN payloads aside).
//!
//! All but `hypot`, which is that of `libm`, are written once, over one, four or eight lanes, from
//! operations that IEEE 754 defines to the bit. They are within 1 ULP, and give `log10(1000)`, `pow(3, 2)`
//! and their like exactly; `fmod` is always exact. An unusual argument, such as a NaN or one whose result is
//! subnormal, takes a slower path on its own, mostly to `libm`, whatever its neighbours are.
//!
//! ```
//! use deferent_numeric::elementary::Function;
//!
//! let mut digits = [0.0; 3];
//! Function::Log10.apply_slice(&[1.0, 1000.0, 1e22], &mut digits);
//! assert_eq!(digits, [0.0, 3.0, 22.0]);
//! ```

mod algorithm;
mod asin;
mod atan;
mod constants;
mod delegated;
mod dispatch;
mod exp;
mod fmod;
mod hyperbolic;
mod lanes;
mod log;
mod pow;
mod trig;
mod wide;

use std::sync::LazyLock;

use algorithm::Algorithm;
pub use dispatch::InstructionSet;
use dispatch::{Binary, Unary};

/// A function of one double.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are those of mathematics")]
pub enum Function {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Log,
    Log10,
    Log2,
}

impl Function {
    /// Every function, in the order of declaration.
    pub const ALL: [Self; 13] = {
        use Function::*;
        [Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Exp, Log, Log10, Log2]
    };

    /// The function as a pointer that machine code can call. It leads straight to this processor's code.
    #[inline]
    pub fn pointer(self) -> extern "C" fn(f64) -> f64 {
        static POINTERS: LazyLock<[Unary; Function::ALL.len()]> = LazyLock::new(|| {
            Function::ALL.map(|function| function.routine(InstructionSet::widest()).pointer)
        });
        POINTERS[self as usize]
    }

    /// The value at `x`.
    #[inline]
    pub fn apply(self, x: f64) -> f64 {
        self.pointer()(x)
    }

    /// The value at each of `xs`, into a slice of the same length.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn apply_slice(self, xs: &[f64], out: &mut [f64]) {
        self.apply_slice_with(InstructionSet::widest(), xs, out);
    }

    /// [`apply_slice`](Self::apply_slice) with a chosen instruction set.
    pub fn apply_slice_with(self, set: InstructionSet, xs: &[f64], out: &mut [f64]) {
        assert_eq!(xs.len(), out.len(), "slices differ in length");
        let Routine { pointer, sliced } = self.routine(set);
        match sliced {
            Some(sliced) => sliced(set, [xs], out),
            None => out.iter_mut().zip(xs).for_each(|(out, &x)| *out = pointer(x)),
        }
    }

    fn routine(self, set: InstructionSet) -> Routine<Unary, 1> {
        match self {
            Self::Sin => Routine::unary::<trig::Sin>(set),
            Self::Cos => Routine::unary::<trig::Cos>(set),
            Self::Tan => Routine::unary::<trig::Tan>(set),
            Self::Asin => Routine::unary::<asin::Asin>(set),
            Self::Acos => Routine::unary::<asin::Acos>(set),
            Self::Atan => Routine::unary::<atan::Atan>(set),
            Self::Sinh => Routine::unary::<hyperbolic::Sinh>(set),
            Self::Cosh => Routine::unary::<hyperbolic::Cosh>(set),
            Self::Tanh => Routine::unary::<hyperbolic::Tanh>(set),
            Self::Exp => Routine::unary::<exp::Exp>(set),
            Self::Log => Routine::unary::<log::Log>(set),
            Self::Log10 => Routine::unary::<log::Log10>(set),
            Self::Log2 => Routine::unary::<log::Log2>(set),
        }
    }
}

/// A function of two doubles, with the special values of C99.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are those of mathematics")]
pub enum Function2 {
    Pow,
    Atan2,
    Hypot,
    /// Rust's `%`.
    Fmod,
}

impl Function2 {
    /// Every function, in the order of declaration.
    pub const ALL: [Self; 4] = [Self::Pow, Self::Atan2, Self::Hypot, Self::Fmod];

    /// The function as a pointer that machine code can call. It leads straight to this processor's code.
    #[inline]
    pub fn pointer(self) -> extern "C" fn(f64, f64) -> f64 {
        static POINTERS: LazyLock<[Binary; Function2::ALL.len()]> = LazyLock::new(|| {
            Function2::ALL.map(|function| function.routine(InstructionSet::widest()).pointer)
        });
        POINTERS[self as usize]
    }

    /// The value at `x` and `y`.
    #[inline]
    pub fn apply(self, x: f64, y: f64) -> f64 {
        self.pointer()(x, y)
    }

    /// The value at each pair of `xs` and `ys`, into a slice of the same length.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn apply_slice(self, xs: &[f64], ys: &[f64], out: &mut [f64]) {
        self.apply_slice_with(InstructionSet::widest(), xs, ys, out);
    }

    /// [`apply_slice`](Self::apply_slice) with a chosen instruction set.
    pub fn apply_slice_with(self, set: InstructionSet, xs: &[f64], ys: &[f64], out: &mut [f64]) {
        assert_eq!([xs.len(), ys.len()], [out.len(); 2], "slices differ in length");
        let Routine { pointer, sliced } = self.routine(set);
        match sliced {
            Some(sliced) => sliced(set, [xs, ys], out),
            None => out.iter_mut().zip(xs.iter().zip(ys)).for_each(|(out, (&x, &y))| *out = pointer(x, y)),
        }
    }

    fn routine(self, set: InstructionSet) -> Routine<Binary, 2> {
        match self {
            Self::Pow => Routine::binary::<pow::Pow>(set),
            Self::Atan2 => Routine::binary::<atan::Atan2>(set),
            Self::Hypot => Routine::one_lane(delegated::hypot),
            Self::Fmod => Routine::binary::<fmod::Fmod>(set),
        }
    }
}

/// The code of a function of `N` doubles.
struct Routine<Pointer, const N: usize> {
    pointer: Pointer,
    /// Absent where a slice takes one call of `pointer` for each element.
    sliced: Option<Sliced<N>>,
}

type Sliced<const N: usize> = fn(InstructionSet, [&[f64]; N], &mut [f64]);

impl<Pointer, const N: usize> Routine<Pointer, N> {
    fn one_lane(pointer: Pointer) -> Self {
        Self { pointer, sliced: None }
    }
}

impl Routine<Unary, 1> {
    fn unary<A: Algorithm<1>>(set: InstructionSet) -> Self {
        Self { pointer: set.unary::<A>(), sliced: Some(InstructionSet::run::<A, 1>) }
    }
}

impl Routine<Binary, 2> {
    fn binary<A: Algorithm<2>>(set: InstructionSet) -> Self {
        Self { pointer: set.binary::<A>(), sliced: Some(InstructionSet::run::<A, 2>) }
    }
}
