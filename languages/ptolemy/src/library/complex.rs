//! Complex numbers.

use deferent_core::{Complex, Context, Grid, Library, Result, Slice};
use deferent_numeric::{complex, linear};

use crate::checks::{at_least, room_for, same_length};

/// A function from complex to complex, which is both a function and a method.
pub(crate) struct ComplexFunction {
    pub name: &'static str,
    function: fn(Complex) -> Complex,
    pub help: &'static str,
    /// A call as a method, and its result.
    pub example: (&'static str, &'static str),
}

impl ComplexFunction {
    pub fn apply(&self, z: Complex) -> Complex {
        without_negative_zeros((self.function)(z))
    }
}

/// A part that is -0 would print as `+ -0.0i`, which the original's formulas seldom give.
pub(super) fn without_negative_zeros(z: Complex) -> Complex {
    z + Complex::ZERO
}

const fn row(
    name: &'static str,
    function: fn(Complex) -> Complex,
    help: &'static str,
    example: &'static str,
    result: &'static str,
) -> ComplexFunction {
    ComplexFunction { name, function, help, example: (example, result) }
}

pub(crate) static COMPLEX_FUNCTIONS: [ComplexFunction; 19] = [
    row("sin", complex::sin, "The sine.", "imag(1i.sin())", "1.1752011936438"),
    row("cos", complex::cos, "The cosine.", "real(1i.cos())", "1.5430806348152"),
    row("tan", complex::tan, "The tangent.", "imag(1i.tan())", "0.7615941559558"),
    row("asin", complex::asin, "The principal inverse sine.", "imag(1i.asin())", "0.8813735870195"),
    row("acos", complex::acos, "The principal inverse cosine.", "real(1i.acos())", "1.5707963267949"),
    row("atan", complex::atan, "The principal inverse tangent.", "imag(0.5i.atan())", "0.5493061443341"),
    row("sinh", complex::sinh, "The hyperbolic sine.", "imag(1i.sinh())", "0.8414709848079"),
    row("cosh", complex::cosh, "The hyperbolic cosine.", "real(1i.cosh())", "0.5403023058681"),
    row("tanh", complex::tanh, "The hyperbolic tangent.", "imag(1i.tanh())", "1.5574077246549"),
    row(
        "asinh",
        complex::asinh,
        "The principal inverse hyperbolic sine.",
        "imag(0.5i.asinh())",
        "0.5235987755983",
    ),
    row(
        "acosh",
        complex::acosh,
        "The principal inverse hyperbolic cosine.",
        "imag(0i.acosh())",
        "1.5707963267949",
    ),
    row(
        "atanh",
        complex::atanh,
        "The principal inverse hyperbolic tangent.",
        "imag(1i.atanh())",
        "0.7853981633974",
    ),
    row("exp", complex::exp, "The exponential.", "real((pi*i).exp())", "-1.0"),
    row("log", complex::log, "The principal natural logarithm.", "imag(1i.log())", "1.5707963267949"),
    row(
        "sqrt",
        complex::sqrt,
        "The square root whose real part is not negative.",
        "(3 + 4i).sqrt()",
        "2.0 + 1.0i",
    ),
    row(
        "cot",
        |z| complex::reciprocal(complex::tan(z)),
        "The cotangent.",
        "imag(1i.cot())",
        "-1.3130352854993",
    ),
    row("sec", |z| complex::reciprocal(complex::cos(z)), "The secant.", "real(1i.sec())", "0.6480542736639"),
    row(
        "csc",
        |z| complex::reciprocal(complex::sin(z)),
        "The cosecant.",
        "imag(1i.csc())",
        "-0.8509181282393",
    ),
    row("reciprocal", complex::reciprocal, "One over the number.", "(1 + 1i).reciprocal()", "0.5 - 0.5i"),
];

/// Those of the table that have no form for doubles, each with an example of the function.
const COMPLEX_ONLY: [(&str, &str); 5] = [
    ("atanh", "imag(atanh(1i))"),
    ("cot", "imag(cot(1i))"),
    ("sec", "real(sec(1i))"),
    ("csc", "imag(csc(1i))"),
    ("reciprocal", "reciprocal(1 + 1i)"),
];

type Part = fn(Complex) -> f64;

pub(super) fn declare(library: &mut Library) {
    for row in &COMPLEX_FUNCTIONS {
        if let Some(&(name, example)) = COMPLEX_ONLY.iter().find(|(name, _)| *name == row.name) {
            library.declare(name, row.help).example(example, row.example.1).with(|z: Complex| row.apply(z));
        }
    }
    declare_parts(library);
    declare_makers(library);
}

/// The conjugate. A zero imaginary part stays positive, so that it prints as `+ 0.0i`.
pub(crate) fn conjugate(z: Complex) -> Complex {
    Complex::new(z.re, 0.0 - z.im)
}

fn declare_parts(library: &mut Library) {
    library
        .declare("real", "The real part.")
        .example("real(3 + 4i)", "3.0")
        .with(|x: f64| x)
        .with(|z: Complex| z.re);
    library
        .declare("imag", "The imaginary part.")
        .example("imag(3 + 4i)", "4.0")
        .with(|_: f64| 0.0)
        .with(|z: Complex| z.im);
    library
        .declare("angle", "The angle from the positive real axis, from -pi to pi.")
        .example("angle(i)", "1.5707963267949")
        .with(complex::angle);
    library
        .declare("magnitude", "The distance from zero.")
        .example("magnitude(3 + 4i)", "5.0")
        .with(complex::magnitude)
        .with(|zs: Slice<Complex>| zs.map(complex::magnitude));
    library
        .declare("magnitudeSquared", "The square of the distance from zero.")
        .example("magnitudeSquared(3 + 4i)", "25.0")
        .with(|z: Complex| z.norm_sqr());
    library
        .declare("phase", "The angle of each element.")
        .example("phase({1, -1})", "{0.0, 3.1415926535898}")
        .with(|zs: Slice<Complex>| zs.map(complex::angle));
    let parts: [(_, Part, _, _, _); 2] = [
        ("realParts", |z| z.re, "The real part of each element.", "realParts({1 + 2i, 3i})", "{1.0, 0.0}"),
        (
            "imagParts",
            |z| z.im,
            "The imaginary part of each element.",
            "imagParts({1 + 2i, 3i})",
            "{2.0, 3.0}",
        ),
    ];
    for (name, part, help, example, result) in parts {
        library
            .declare(name, help)
            .example(example, result)
            .with(move |zs: Slice<Complex>| zs.map(part))
            .with(move |zs: Grid<Complex>| zs.map(part));
    }
    library
        .declare("conjugate", "The number with its imaginary part negated.")
        .example("conjugate(3 + 4i)", "3.0 - 4.0i")
        .with(|x: f64| Complex::from(x))
        .with(conjugate)
        .with(|zs: Slice<Complex>| zs.map(conjugate))
        .with(|zs: Grid<Complex>| zs.map(conjugate));
}

pub(crate) fn roots(cx: &mut Context, z: Complex, degree: i32) -> Result<Vec<Complex>> {
    at_least(1, degree, "degree")?;
    Ok(complex::roots(z, room_for::<Complex>(cx, 1, degree)?))
}

fn declare_makers(library: &mut Library) {
    library
        .declare("polarToComplex", "The number of this magnitude and angle.")
        .example("polarToComplex(2, 0)", "2.0 + 0.0i")
        .with(complex::from_polar);
    library
        .declare("formComplexArray", "Complex numbers from their real and their imaginary parts.")
        .example("formComplexArray({1}, {2})", "{1.0 + 2.0i}")
        .with(|res: Slice<f64>, ims: Slice<f64>| {
            same_length(res.len(), ims.len())
                .map(|()| res.iter().zip(&*ims).map(|(&re, &im)| Complex::new(re, im)).collect::<Vec<_>>())
        });
    library
        .declare("roots", "All n roots of degree n, from the principal one.")
        .example("real(roots(4 + 0i, 2))", "{2.0, -2.0}")
        .with(roots);
    library
        .declare("polynomial", "The coefficients of the polynomial with these roots, highest power first.")
        .example("real(polynomial({2, 3}))", "{1.0, -5.0, 6.0}")
        .with(|cx: &mut Context, roots: Slice<Complex>| {
            cx.charge(roots.len().saturating_mul(roots.len())).map(|()| linear::polynomial_with_roots(&roots))
        });
    library
        .declare("product", "The product of the elements.")
        .example("product({2, 3i})", "0.0 + 6.0i")
        .with(|zs: Slice<Complex>| zs.iter().product::<Complex>());
}
