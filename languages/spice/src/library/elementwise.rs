//! The elementary functions, which give each element from that element alone. Angles are in radians.

use std::f64::consts::LN_10;

use deferent_core::Library;
use deferent_core::kernel::{Function, UnaryOp};
use deferent_numeric::complex::{self, Complex};

use super::formula::Formula::{self, Elementary, Exact, IsPositive, Other, Same, Sign, Zero};
use super::formula::Logarithm;
use super::polar::{magnitude, phases};
use super::rule::OnComplex::{AllToComplex, AllToReal, Each, EachPart, RealPart};
use super::rule::Refusal::{NegativeReals, PlusOrMinus};
use super::rule::{self, Rule};
use crate::vector::Vector;

pub(super) fn declare_parts(library: &mut Library) {
    rule::declare(library, PARTS);
    library
        .declare("j", "The product with the imaginary unit.")
        .example("im(j(2))", "2")
        .with(|vector: Vector| vector.like(times_j(&vector.complexes())));
}

const PARTS: &[Rule] = &[
    Rule::new("mag", "The modulus.", Exact(UnaryOp::Abs, f64::abs), AllToReal(magnitudes))
        .aliases(&["magnitude", "abs"])
        .example("mag(3,4)", "5"),
    Rule::new(
        "ph",
        "The phase of a complex vector; 0 for a real one, even if negative.",
        Zero,
        AllToReal(phases),
    )
    .aliases(&["phase"])
    .example("ph(-1,0)/pi", "1"),
    Rule::new("re", "The real part.", Same, AllToReal(|zs| zs.iter().map(|z| z.re).collect()))
        .aliases(&["real"])
        .example("re(3,4)", "3"),
    Rule::new("im", "The imaginary part.", Zero, AllToReal(|zs| zs.iter().map(|z| z.im).collect()))
        .aliases(&["imag"])
        .example("im(3,4)", "4"),
    Rule::new("pos", "1 where the real part is above 0, and 0 elsewhere.", IsPositive, RealPart)
        .example("pos(-3)", "0"),
    Rule::new("sgn", "The sign of each part: -1, 0 or 1.", Sign, EachPart).example("sgn(-3)", "-1"),
    Rule::new("floor", "Each part, rounded down.", Exact(UnaryOp::Floor, f64::floor), EachPart)
        .example("floor(2.7)", "2"),
    Rule::new("ceil", "Each part, rounded up.", Exact(UnaryOp::Ceil, f64::ceil), EachPart)
        .example("ceil(2.1)", "3"),
    Rule::new(
        "int",
        "Each part, rounded to the nearest whole number, ties to even.",
        Exact(UnaryOp::RoundEven, f64::round_ties_even),
        EachPart,
    )
    .example("int(2.5)", "2"),
];

pub(super) const POWERS: &[Rule] = &[
    Rule::new(
        "sqrt",
        "The principal square root; complex if any element is negative.",
        Exact(UnaryOp::Sqrt, f64::sqrt),
        Each(complex::sqrt),
    )
    .real_within(0.0, f64::INFINITY)
    .example("sqrt(16)", "4"),
    Rule::new(
        "cbrt",
        "The real cube root of a real number, or the principal one of a complex number.",
        Other(libm::cbrt),
        Each(cube_root),
    )
    .example("cbrt(-27)", "-3"),
    Rule::new("exp", "The exponential.", Elementary(Function::Exp), Each(complex::exp))
        .example("exp(0)", "1"),
    Rule::new(
        "ln",
        "The natural logarithm. That of 0 is that of 1e-300, and that of a negative real is an error.",
        Formula::Logarithm(Logarithm::NATURAL),
        AllToComplex(|zs| logarithms(zs, Logarithm::NATURAL, 1.0)),
    )
    .aliases(&["log"])
    .real_within(0.0, f64::INFINITY)
    .refusing(NegativeReals)
    .example("ln(const_e)", "1"),
    Rule::new(
        "log10",
        "The logarithm to base 10. That of 0 is -300, and that of a negative real is an error.",
        Formula::Logarithm(Logarithm::DECIMAL),
        AllToComplex(|zs| logarithms(zs, Logarithm::DECIMAL, LN_10)),
    )
    .real_within(0.0, f64::INFINITY)
    .refusing(NegativeReals)
    .example("log10(1k)", "3"),
    Rule::new(
        "db",
        "The modulus in decibels: 20 times its logarithm to base 10.",
        Formula::Logarithm(Logarithm::DECIBELS),
        AllToReal(|zs| Logarithm::DECIBELS.of_magnitudes(zs, magnitude)),
    )
    .example("db(100)", "40"),
];

pub(super) const ANGLES: &[Rule] = &[
    Rule::new("sin", "The sine.", Elementary(Function::Sin), Each(complex::sin)).example("sin(pi/2)", "1"),
    Rule::new("cos", "The cosine.", Elementary(Function::Cos), Each(complex::cos)).example("cos(pi)", "-1"),
    Rule::new("tan", "The tangent.", Elementary(Function::Tan), Each(complex::tan)).example("tan(0)", "0"),
    Rule::new(
        "asin",
        "The inverse sine; complex if any element is beyond -1 or 1.",
        Elementary(Function::Asin),
        Each(complex::asin),
    )
    .real_within(-1.0, 1.0)
    .example("pi/asin(1)", "2"),
    Rule::new(
        "acos",
        "The inverse cosine; complex if any element is beyond -1 or 1.",
        Elementary(Function::Acos),
        Each(complex::acos),
    )
    .real_within(-1.0, 1.0)
    .example("acos(-1)/pi", "1"),
    Rule::new("atan", "The inverse tangent.", Elementary(Function::Atan), Each(complex::atan))
        .refusing(PlusOrMinus(Complex::I))
        .example("pi/atan(1)", "4"),
    Rule::new("sinh", "The hyperbolic sine.", Elementary(Function::Sinh), Each(complex::sinh))
        .example("sinh(0)", "0"),
    Rule::new("cosh", "The hyperbolic cosine.", Elementary(Function::Cosh), Each(complex::cosh))
        .example("cosh(0)", "1"),
    Rule::new("tanh", "The hyperbolic tangent.", Elementary(Function::Tanh), Each(complex::tanh))
        .example("tanh(50)", "1"),
    Rule::new("asinh", "The inverse hyperbolic sine.", Other(libm::asinh), Each(complex::asinh))
        .example("asinh(0)", "0"),
    Rule::new(
        "acosh",
        "The inverse hyperbolic cosine; complex if any element is below 1.",
        Other(libm::acosh),
        Each(complex::acosh),
    )
    .real_within(1.0, f64::INFINITY)
    .example("acosh(1)", "0"),
    Rule::new(
        "atanh",
        "The inverse hyperbolic tangent; complex if any element is beyond -1 or 1.",
        Other(libm::atanh),
        Each(complex::atanh),
    )
    .real_within(-1.0, 1.0)
    .refusing(PlusOrMinus(Complex::ONE))
    .example("atanh(0)", "0"),
];

fn magnitudes(zs: &[Complex]) -> Vec<f64> {
    zs.iter().copied().map(magnitude).collect()
}

/// Subtracting from 0 makes no -0, which would pick the other side of a branch cut.
fn times_j(zs: &[Complex]) -> Vec<Complex> {
    zs.iter().map(|z| Complex::new(0.0 - z.im, z.re)).collect()
}

fn cube_root(z: Complex) -> Complex {
    complex::from_polar(libm::cbrt(magnitude(z)), complex::angle(z) / 3.0)
}

fn logarithms(zs: &[Complex], logarithm: Logarithm, ln_of_base: f64) -> Vec<Complex> {
    let parts = logarithm.of_magnitudes(zs, magnitude).into_iter().zip(phases(zs));
    parts.map(|(re, phase)| Complex::new(re, phase / ln_of_base)).collect()
}
