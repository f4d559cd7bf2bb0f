//! What a function must provide, and how that is run on one number or on slices.

use super::lanes::{Lanes, Mask, Register};

/// A function of `N` doubles: a fast path for usual arguments, and a fallback for the rest.
pub trait Algorithm<const N: usize> {
    /// The values, and the lanes in which they hold. Neither may depend on another lane.
    fn attempt<R: Register>(arguments: [Lanes<R>; N]) -> (Lanes<R>, Mask);

    fn fallback(arguments: [f64; N]) -> f64;
}

#[inline(always)]
pub fn evaluate<A: Algorithm<N>, const N: usize>(arguments: [f64; N]) -> f64 {
    let (Lanes(value), holds) = A::attempt(arguments.map(Lanes));
    if holds == f64::EVERY_LANE {
        return value;
    }
    std::hint::cold_path();
    A::fallback(arguments)
}

/// Whole registers first, then the remaining rows one by one.
#[inline(always)]
pub fn evaluate_slices<A: Algorithm<N>, R: Register, const N: usize>(columns: [&[f64]; N], out: &mut [f64]) {
    let whole = out.len() - out.len() % R::WIDTH;
    for (block, out) in out.chunks_exact_mut(R::WIDTH).enumerate() {
        let start = block * R::WIDTH;
        let mut arguments = [Lanes::<R>::from(0.0); N];
        for (argument, column) in arguments.iter_mut().zip(columns) {
            *argument = Lanes(R::load(&column[start..]));
        }
        let (Lanes(values), holds) = A::attempt(arguments);
        values.store(out);
        if holds != R::EVERY_LANE {
            fall_back::<A, N>(&columns, start, holds, out);
        }
    }
    for (row, out) in out.iter_mut().enumerate().skip(whole) {
        *out = evaluate::<A, N>(columns.map(|column| column[row]));
    }
}

#[cold]
#[inline(never)]
fn fall_back<A: Algorithm<N>, const N: usize>(
    columns: &[&[f64]; N],
    start: usize,
    holds: Mask,
    out: &mut [f64],
) {
    for (lane, out) in out.iter_mut().enumerate().filter(|(lane, _)| holds >> lane & 1 == 0) {
        *out = A::fallback(columns.map(|column| column[start + lane]));
    }
}
