//! Errors against the reference. The fast paths are held to a tighter bound than the promised 1 ULP.

use std::f64::consts::FRAC_PI_2;

use deferent_numeric::elementary::Function::{self, *};
use deferent_numeric::elementary::Function2::{Atan2, Pow};

use crate::arguments::Arguments;
use crate::reference;

const SAMPLES: usize = 1000;
const FAST_PATH: f64 = 0.54;
const FAST_PATH_OF_POW: f64 = 0.7;
const FAST_PATH_OF_INVERSES: f64 = 0.75;
const ANYWHERE: f64 = 1.0;

#[track_caller]
fn check_at(function: Function, bound: f64, x: f64) {
    let error = reference::ulps(function.apply(x), &reference::value(function, x));
    assert!(error < bound, "{function:?}({x:e}) is off by {error} ULP");
}

#[track_caller]
fn check(function: Function, bound: f64, argument: impl Fn(&mut Arguments) -> f64) {
    let mut arguments = Arguments::new();
    for _ in 0..SAMPLES {
        check_at(function, bound, argument(&mut arguments));
    }
}

#[track_caller]
fn check_pow(bound: f64, pair: impl Fn(&mut Arguments) -> (f64, f64)) {
    let mut arguments = Arguments::new();
    for _ in 0..SAMPLES {
        let (x, y) = pair(&mut arguments);
        let error = reference::ulps(Pow.apply(x, y), &reference::power(x, y));
        assert!(error < bound, "pow({x:e}, {y:e}) is off by {error} ULP");
    }
}

#[track_caller]
fn check_atan2(point: impl Fn(&mut Arguments) -> (f64, f64)) {
    let mut arguments = Arguments::new();
    for _ in 0..SAMPLES {
        let (y, x) = point(&mut arguments);
        let error = reference::ulps(Atan2.apply(y, x), &reference::atan2(y, x));
        assert!(error < FAST_PATH_OF_INVERSES, "atan2({y:e}, {x:e}) is off by {error} ULP");
    }
}

/// A base, and the exponent that makes the power about e^`logarithm`.
fn reaching(base: f64, logarithm: f64) -> (f64, f64) {
    (base, logarithm / libm::log(base))
}

#[test]
fn the_reference_tells_neighbouring_doubles_apart() {
    use std::f64::consts::{E, LN_10, SQRT_2};
    let known = [
        (E, reference::value(Exp, 1.0)),
        (LN_10, reference::value(Log, 10.0)),
        (SQRT_2, reference::power(2.0, 0.5)),
        (FRAC_PI_2, reference::value(Asin, 1.0)),
        (std::f64::consts::PI, reference::value(Acos, -1.0)),
        (1.0, reference::value(Sin, FRAC_PI_2)),
    ];
    for (nearest, truth) in known {
        assert!(reference::ulps(nearest, &truth) <= 0.5, "{nearest}");
        assert!(reference::ulps(nearest.next_up(), &truth) > 0.5, "{nearest}");
        assert!(reference::ulps(nearest.next_down(), &truth) > 0.5, "{nearest}");
    }
}

#[test]
fn trigonometry() {
    for function in [Sin, Cos, Tan] {
        check(function, FAST_PATH, |a| a.uniform(-7.0..7.0));
        check(function, FAST_PATH, |a| a.signed(-30..36));
        check(function, ANYWHERE, |a| a.signed(-1074..1024));
    }
}

#[test]
fn trigonometry_where_the_reduction_cancels() {
    // From the continued fraction of π/2: doubles within 2^-53 of one of its multiples.
    let hardest =
        [45.553093477052, 14461176.67027838, 5848238277.541742, 32102760787.64268, 43799237342.726166];
    for function in [Sin, Cos, Tan] {
        check(function, FAST_PATH, |a| a.magnitude(0..35).round() * FRAC_PI_2);
        for x in hardest {
            check_at(function, FAST_PATH, x);
        }
    }
}

#[test]
fn arcsine_and_arccosine() {
    for function in [Asin, Acos] {
        check(function, FAST_PATH_OF_INVERSES, |a| a.uniform(-1.0..1.0));
        check(function, FAST_PATH_OF_INVERSES, |a| 0.5 + a.signed(-54..-4));
        check(function, FAST_PATH_OF_INVERSES, |a| (1.0 - a.magnitude(-54..-3)).copysign(a.signed(0..1)));
        check(function, FAST_PATH, |a| a.signed(-1074..-3));
    }
}

#[test]
fn arctangents() {
    check(Atan, FAST_PATH_OF_INVERSES, |a| a.signed(-6..6));
    check(Atan, FAST_PATH_OF_INVERSES, |a| a.signed(-60..60));
    check(Atan, FAST_PATH_OF_INVERSES, |a| a.signed(-1074..1024));
    for exponents in [-4..4, -60..60, -1074..1024, -1074..-1050, -504..-496, 496..504, 1018..1024] {
        check_atan2(|a| (a.signed(exponents.clone()), a.signed(exponents.clone())));
    }
}

#[test]
fn hyperbolic_functions() {
    for function in [Sinh, Cosh, Tanh] {
        check(function, FAST_PATH, |a| a.signed(-10..5));
        check(function, FAST_PATH, |a| a.signed(-60..-10));
        check(function, FAST_PATH, |a| a.signed(-1074..-60));
        check(function, FAST_PATH, |a| a.uniform(-708.0..708.0));
        check(function, FAST_PATH, |a| a.uniform(707.0..710.47));
    }
    check(Tanh, FAST_PATH, |a| a.uniform(17.0..21.0));
}

#[test]
fn exponential() {
    check(Exp, FAST_PATH, |a| a.signed(-60..2));
    check(Exp, FAST_PATH, |a| a.uniform(-708.0..708.0));
    check(Exp, ANYWHERE, |a| a.uniform(-750.0..-700.0));
    check(Exp, ANYWHERE, |a| a.uniform(707.0..709.78));
}

#[test]
fn logarithms() {
    for function in [Log, Log10, Log2] {
        check(function, FAST_PATH, |a| a.uniform(0.5..2.0));
        check(function, FAST_PATH, |a| 1.0 + a.signed(-52..-3));
        check(function, FAST_PATH, |a| a.magnitude(-1022..1024));
        check(function, ANYWHERE, |a| a.magnitude(-1074..-1022));
        check_at(function, FAST_PATH, f64::MAX);
        check_at(function, FAST_PATH, f64::MIN_POSITIVE);
    }
}

#[test]
fn powers() {
    check_pow(FAST_PATH, |a| (a.uniform(0.0..100.0), a.uniform(-10.0..10.0)));
    check_pow(FAST_PATH, |a| (a.uniform(-10.0..0.0), a.uniform(-30.0..30.0).round()));
    check_pow(FAST_PATH, |a| reaching(a.magnitude(-1022..1024), a.uniform(-707.0..707.0)));
    check_pow(ANYWHERE, |a| (a.magnitude(-1074..-1022), a.uniform(-0.9..1.0)));
    check_pow(ANYWHERE, |a| reaching(a.uniform(2.0..100.0), a.uniform(-750.0..-700.0)));
    check_pow(ANYWHERE, |a| reaching(a.uniform(2.0..100.0), a.uniform(707.0..709.78)));
}

#[test]
fn powers_that_magnify_the_error_of_the_logarithm() {
    check_pow(FAST_PATH_OF_POW, |a| reaching(a.uniform(0.95..1.05), a.uniform(600.0..707.0)));
    check_pow(FAST_PATH_OF_POW, |a| reaching(1.0 + a.signed(-52..-5), a.uniform(-707.0..707.0)));
}
