//! Results that are in range come out right, even where the plain formula would overflow or underflow on the way.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2};

use deferent_numeric::complex::{self, Complex};
use deferent_numeric::linear::{View, orthogonalize_rows};
use deferent_numeric::number::norm;

const TINY: f64 = 5e-324;

#[track_caller]
fn check(actual: Complex, re: f64, im: f64) {
    let is_near = |a: f64, b: f64| a == b || (a / b - 1.0).abs() < 1e-15;
    assert!(is_near(actual.re, re) && is_near(actual.im, im), "{actual:e} is not {re:e} + {im:e}i");
}

fn two_to(exponent: i32) -> f64 {
    libm::scalbn(1.0, exponent)
}

#[test]
fn square_roots() {
    let (z, root) = (Complex::new(5.0, 12.0) * TINY, Complex::new(3.0, 2.0) * TINY.sqrt());
    check(complex::sqrt(z), root.re, root.im);
    check(complex::pow(z, 0.5.into()), root.re, root.im);
    check(complex::sqrt(TINY.into()), TINY.sqrt(), 0.0);
    let (z, root) = (Complex::new(15.0, 15.0), complex::sqrt(Complex::new(15.0, 15.0)) * two_to(510));
    check(complex::sqrt(z * two_to(1020)), root.re, root.im);
    check(complex::roots(z * two_to(1020), 2)[0], root.re, root.im);
}

#[test]
fn logarithms() {
    check(complex::log(Complex::new(f64::MAX, f64::MAX)), 1024.5 * LN_2, FRAC_PI_4);
    check(complex::log(Complex::new(TINY, TINY)), -1073.5 * LN_2, FRAC_PI_4);
}

#[test]
fn inverse_tangents() {
    for x in [1e149, 1e200, 1e308, f64::INFINITY] {
        check(complex::atan(x.into()), FRAC_PI_2, 0.0);
        check(complex::atan((-x).into()), -FRAC_PI_2, 0.0);
        check(complex::atanh(x.into()), x.recip(), FRAC_PI_2);
    }
}

#[test]
fn a_real_result_that_overflows_stays_real() {
    check(complex::sinh((-1000.0).into()), f64::NEG_INFINITY, 0.0);
    check(complex::cosh(1000.0.into()), f64::INFINITY, 0.0);
}

#[test]
fn lengths() {
    for scale in [TINY, two_to(-600), 1.0, two_to(1020)] {
        assert_eq!(norm(&[3.0 * scale, 4.0 * scale]), 5.0 * scale);
    }
}

#[test]
fn rows_of_any_size_become_orthogonal() {
    let sizes = [TINY, 1e-200, 1e-100, 1.0, 1e100, 1e200, 1e308];
    for (a, b) in sizes.into_iter().flat_map(|a| sizes.map(|b| (a, b))) {
        let rows = orthogonalize_rows(View { cells: &[a, 0.0, b, b], rows: 2, columns: 2 });
        assert_eq!([rows[0], rows[1], rows[3]], [a, 0.0, b]);
        assert!(rows[2].abs() <= 4.0 * f64::EPSILON * b, "{a:e} and {b:e} give {rows:?}");
    }
}

#[test]
fn a_small_cell_beside_a_large_one_is_kept() {
    let cells = [1e300, 1e-300];
    assert_eq!(orthogonalize_rows(View { cells: &cells, rows: 1, columns: 2 }), cells);
}
