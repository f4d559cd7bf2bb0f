//! The error, gamma and Bessel functions. All their results are real.

use deferent_core::{Complex, Context, Error, Library, Result};

use super::formula::Formula::Other;
use super::rule::OnComplex::RealPart;
use super::rule::Refusal::{NotPositive, PlusOrMinus};
use super::rule::{self, Rule, STEPS_PER_SLOW_NUMBER};
use super::{quoted, undefined_at};
use crate::vector::Vector;

/// A Bessel function takes time in proportion to its order.
const HIGHEST_ORDER: f64 = 1e6;
const STEPS_PER_ORDER: usize = 4;

const OF_THE_REAL_PART: &[Rule] = &[
    Rule::new("erf", "The error function of the real part.", Other(libm::erf), RealPart)
        .example("erf(0)", "0"),
    Rule::new("erfc", "The complementary error function of the real part.", Other(libm::erfc), RealPart)
        .example("erfc(0)", "1"),
    Rule::new("gamma", "The gamma function of the real part.", Other(gamma), RealPart)
        .refusing(PlusOrMinus(Complex::ZERO))
        .example("gamma(5)", "24"),
    Rule::new("j0", "The Bessel function of the first kind and order 0.", Other(libm::j0), RealPart)
        .example("j0(0)", "1"),
    Rule::new("j1", "The Bessel function of the first kind and order 1.", Other(libm::j1), RealPart)
        .example("j1(0)", "0"),
    Rule::new("y0", "The Bessel function of the second kind and order 0.", Other(libm::y0), RealPart)
        .refusing(NotPositive)
        .example("int(1k*y0(1))", "88"),
    Rule::new("y1", "The Bessel function of the second kind and order 1.", Other(libm::y1), RealPart)
        .refusing(NotPositive)
        .example("int(1k*y1(1))", "-781"),
];

pub(super) fn declare(library: &mut Library) {
    rule::declare(library, OF_THE_REAL_PART);
    library
        .declare("jn", "The Bessel function of the first kind: `jn(n,x)` has order n, and `jn(x)` order 0.")
        .example("int(1k*jn(3,2.5))", "217")
        .with(|cx: &mut Context, vector: Vector| bessel(cx, "jn", &vector, |n, x| Some(libm::jn(n, x))));
    library
        .declare("yn", "The Bessel function of the second kind: `yn(n,x)` has order n, and `yn(x)` order 0.")
        .example("int(1k*yn(2,1.5))", "-932")
        .with(|cx: &mut Context, vector: Vector| {
            bessel(cx, "yn", &vector, |n, x| if x <= 0.0 { None } else { Some(libm::yn(n, x)) })
        });
}

fn gamma(x: f64) -> f64 {
    let is_pole = x < 0.0 && x.fract() == 0.0;
    if is_pole { f64::INFINITY } else { libm::tgamma(x) }
}

/// The order is the real part of a complex element, and the argument its imaginary part.
fn bessel(
    cx: &mut Context,
    name: &str,
    vector: &Vector,
    function: fn(i32, f64) -> Option<f64>,
) -> Result<Vector> {
    let is_complex = vector.is_complex();
    let at = |z: &Complex| {
        let (order, x) = if is_complex { (whole_order(name, z.re)?, z.im) } else { (0, z.re) };
        cx.charge(2 * STEPS_PER_SLOW_NUMBER + STEPS_PER_ORDER * order.unsigned_abs() as usize)?;
        function(order, x).ok_or_else(|| undefined_at(name, x.into()))
    };
    Ok(vector.like(vector.complexes().iter().map(at).collect::<Result<_>>()?))
}

fn whole_order(name: &str, order: f64) -> Result<i32> {
    if order.abs() <= HIGHEST_ORDER {
        return Ok(order as i32);
    }
    let order = quoted(order);
    Err(Error::bad_value(format!("the order of `{name}` must be within ±{HIGHEST_ORDER}, but is {order}")))
}
