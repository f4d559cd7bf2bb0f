//! The special values of C99, annex F.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use deferent_numeric::elementary::Function::{self, *};
use deferent_numeric::elementary::Function2::{Atan2, Pow};

use crate::same;

const INF: f64 = f64::INFINITY;
const NAN: f64 = f64::NAN;
const TINY: f64 = 5e-324;

#[track_caller]
fn check(function: Function, cases: &[(f64, f64)]) {
    for &(x, expected) in cases {
        let actual = function.apply(x);
        assert!(same(actual, expected), "{function:?}({x:e}) is {actual:e}, not {expected:e}");
    }
}

/// Each base to each exponent.
#[track_caller]
fn check_pow(bases: &[f64], exponents: &[f64], expected: f64) {
    for &x in bases {
        for &y in exponents {
            let actual = Pow.apply(x, y);
            assert!(same(actual, expected), "pow({x:e}, {y:e}) is {actual:e}, not {expected:e}");
        }
    }
}

#[test]
fn trigonometry() {
    for function in [Sin, Cos, Tan] {
        check(function, &[(INF, NAN), (-INF, NAN), (NAN, NAN)]);
    }
    for x in [0.0, -0.0, TINY, -TINY, 1e-200] {
        check(Sin, &[(x, x)]);
        check(Cos, &[(x, 1.0)]);
        check(Tan, &[(x, x)]);
    }
}

#[test]
fn inverse_trigonometry() {
    for x in [0.0, -0.0, TINY, -TINY, 1e-200] {
        check(Asin, &[(x, x)]);
        check(Acos, &[(x, FRAC_PI_2)]);
        check(Atan, &[(x, x)]);
    }
    for x in [1f64.next_up(), -1f64.next_up(), f64::MAX, INF, -INF, NAN] {
        check(Asin, &[(x, NAN)]);
        check(Acos, &[(x, NAN)]);
    }
    check(Asin, &[(1.0, FRAC_PI_2), (-1.0, -FRAC_PI_2), (0.5, std::f64::consts::FRAC_PI_6)]);
    check(Acos, &[(1.0, 0.0), (-1.0, PI), (0.5, std::f64::consts::FRAC_PI_3)]);
    check(Atan, &[(1.0, FRAC_PI_4), (-1.0, -FRAC_PI_4), (NAN, NAN)]);
    for x in [1e17, 1e100, f64::MAX, INF] {
        check(Atan, &[(x, FRAC_PI_2), (-x, -FRAC_PI_2)]);
    }
}

#[test]
fn angles_of_the_axes_and_diagonals() {
    let check = |y: f64, x: f64, angle: f64| {
        for (y, expected) in [(y, angle), (-y, -angle)] {
            let actual = Atan2.apply(y, x);
            assert!(same(actual, expected), "atan2({y:e}, {x:e}) is {actual:e}, not {expected:e}");
        }
    };
    let sizes = (1..1000).map(|n| f64::from(n) / 7.0).chain([TINY, 1e-200, 1e200, f64::MAX, INF]);
    for (small, large) in sizes.clone().map(|size| (0.0, size)).chain([(1.0, INF), (TINY, f64::MAX)]) {
        check(small, large, 0.0);
        check(small, -large, PI);
        check(large, small, FRAC_PI_2);
        check(large, -small, FRAC_PI_2);
    }
    for size in sizes {
        check(size, size, FRAC_PI_4);
        check(size, -size, 3.0 * FRAC_PI_4);
        check(size, NAN, NAN);
        check(NAN, size, NAN);
    }
    check(0.0, 0.0, 0.0);
    check(0.0, -0.0, PI);
}

#[test]
fn hyperbolic_functions() {
    for x in [0.0, -0.0, TINY, -TINY, 1e-200, 1e-16] {
        check(Sinh, &[(x, x)]);
        check(Cosh, &[(x, 1.0)]);
        check(Tanh, &[(x, x)]);
    }
    for x in [710.48, 710.99, 711.0, f64::MAX, INF] {
        check(Sinh, &[(x, INF), (-x, -INF), (NAN, NAN)]);
        check(Cosh, &[(x, INF), (-x, INF), (NAN, NAN)]);
        check(Tanh, &[(x, 1.0), (-x, -1.0), (NAN, NAN)]);
    }
}

#[test]
fn exponential() {
    check(Exp, &[(0.0, 1.0), (-0.0, 1.0), (TINY, 1.0), (NAN, NAN)]);
    check(Exp, &[(709.79, INF), (f64::MAX, INF), (INF, INF)]);
    check(Exp, &[(-745.0, TINY), (-745.2, 0.0), (f64::MIN, 0.0), (-INF, 0.0)]);
}

#[test]
fn logarithms() {
    for function in [Log, Log10, Log2] {
        check(function, &[(1.0, 0.0), (0.0, -INF), (-0.0, -INF), (INF, INF)]);
        check(function, &[(-TINY, NAN), (-1.0, NAN), (-INF, NAN), (NAN, NAN)]);
    }
}

#[test]
fn powers_that_are_one_or_undefined() {
    let anything = [0.0, -0.0, TINY, 0.5, -3.0, f64::MAX, INF, -INF, NAN];
    check_pow(&anything, &[0.0, -0.0], 1.0);
    check_pow(&[1.0], &anything, 1.0);
    check_pow(&[-1.0], &[INF, -INF], 1.0);
    check_pow(&[NAN], &[1.0, -0.5, INF, NAN], NAN);
    check_pow(&[0.0, -1.0, 2.0, INF], &[NAN], NAN);
    check_pow(&[-TINY, -1.0, -8.0], &[TINY, 0.5, -1.0 / 3.0, 2.5, 1e15 + 0.5, 4e15 + 0.5], NAN);
}

#[test]
fn powers_of_zero_and_infinity() {
    for (sign, of_zero, of_infinity) in [(1.0, 0.0, INF), (-1.0, INF, 0.0)] {
        let odd = [1.0, 3.0].map(|y| sign * y);
        let not_odd = [0.5, 2.0, 1e300, INF].map(|y| sign * y);
        for (base, power) in [(0.0, of_zero), (INF, of_infinity)] {
            check_pow(&[base], &odd, power);
            check_pow(&[-base], &odd, -power);
            check_pow(&[base, -base], &not_odd, power);
        }
    }
}

#[test]
fn powers_that_overflow_or_underflow() {
    check_pow(&[2.0, -2.0], &[1024.0, f64::MAX, INF], INF);
    check_pow(&[2.0, -2.0], &[-1076.0, f64::MIN, -INF], 0.0);
    check_pow(&[0.5, -0.5], &[1076.0, f64::MAX, INF], 0.0);
    check_pow(&[0.5, -0.5], &[-1024.0, f64::MIN, -INF], INF);
    check_pow(&[-2.0], &[1025.0], -INF);
    check_pow(&[-2.0], &[-1077.0], -0.0);
}

#[test]
fn the_sign_of_a_power_follows_the_parity_of_any_exponent() {
    for bits in 1..=53 {
        let odd = ((1u64 << bits) - 1) as f64;
        check_pow(&[-1.0], &[odd, -odd], -1.0);
        check_pow(&[-1.0], &[odd - 1.0, 1.0 - odd, 2.0 * odd], 1.0);
    }
}
