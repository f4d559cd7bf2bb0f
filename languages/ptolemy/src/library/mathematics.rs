//! Powers, logarithms, trigonometry and their kin.

use deferent_core::kernel::{BinaryOp, Builder, Function, Function2, Reg, Scalar, Type, UnaryOp};
use deferent_core::{Builtin, Complex, Error, Library, Result, Slice, Value};
use deferent_numeric::{complex, signal};

use super::{COMPLEX_FUNCTIONS, for_types};
use crate::overloads::QUANTITY;
use crate::values::{Quantity, Unit, bare};

/// Name, function, help, example and its result.
const ELEMENTARY: [(&str, Function, &str, &str, &str); 13] = [
    ("sin", Function::Sin, "The sine of an angle in radians.", "sin(pi/6)", "0.5"),
    ("cos", Function::Cos, "The cosine of an angle in radians.", "cos({0, pi})", "{1.0, -1.0}"),
    ("tan", Function::Tan, "The tangent of an angle in radians.", "tan(pi/4)", "1.0"),
    (
        "asin",
        Function::Asin,
        "The angle whose sine this is, from -pi/2 to pi/2.",
        "asin(1)",
        "1.5707963267949",
    ),
    ("acos", Function::Acos, "The angle whose cosine this is, from 0 to pi.", "acos(-1)", "3.1415926535898"),
    (
        "atan",
        Function::Atan,
        "The angle whose tangent this is, from -pi/2 to pi/2.",
        "4*atan(1)",
        "3.1415926535898",
    ),
    ("sinh", Function::Sinh, "The hyperbolic sine.", "sinh(log(2))", "0.75"),
    ("cosh", Function::Cosh, "The hyperbolic cosine.", "cosh(log(2))", "1.25"),
    ("tanh", Function::Tanh, "The hyperbolic tangent.", "tanh(log(2))", "0.6"),
    ("exp", Function::Exp, "The exponential: e to this power.", "exp(1)", "2.718281828459"),
    ("log", Function::Log, "The natural logarithm.", "log(e^2)", "2.0"),
    ("log10", Function::Log10, "The logarithm to base 10.", "log10(1000)", "3.0"),
    ("log2", Function::Log2, "The logarithm to base 2.", "log2(1024)", "10.0"),
];

pub(super) fn declare(library: &mut Library) {
    for (name, function, help, example, result) in ELEMENTARY {
        with_complex(
            library.declare(name, help).example(example, result).with_unary(UnaryOp::Math(function)),
        );
    }
    declare_inverses(library);
    declare_powers(library);
    declare_signs(library);
    declare_scales(library);
}

/// Adds the function of the same name on complex numbers, if there is one.
fn with_complex(builtin: &mut Builtin) -> &mut Builtin {
    match COMPLEX_FUNCTIONS.iter().find(|row| row.name == builtin.name()) {
        Some(row) => builtin.with(|z: Complex| row.apply(z)),
        None => builtin,
    }
}

fn of_two<'l>(
    library: &'l mut Library,
    name: &'static str,
    function: Function2,
    help: &'static str,
) -> &'l mut Builtin {
    library.declare(name, help).with_binary(BinaryOp::Math(function))
}

fn declare_inverses(library: &mut Library) {
    of_two(library, "atan2", Function2::Atan2, "The angle of the point (x, y), given y and then x.")
        .example("atan2(0, -1)", "3.1415926535898");
    with_complex(
        library
            .declare("asinh", "The inverse hyperbolic sine.")
            .example("exp(asinh(0.75))", "2.0")
            .with(libm::asinh),
    );
    let acosh = |x: f64| {
        if x < 1.0 {
            Err(Error::bad_value(format!("`acosh` of a double needs at least 1, but has {x}")))
        } else {
            Ok(libm::acosh(x))
        }
    };
    with_complex(
        library
            .declare("acosh", "The inverse hyperbolic cosine. A double must be at least 1.")
            .example("exp(acosh(1.25))", "2.0")
            .with(acosh),
    );
}

fn declare_powers(library: &mut Library) {
    let sqrt = library
        .declare("sqrt", "The square root; NaN for a negative double.")
        .example("sqrt({4, 2})", "{2.0, 1.4142135623731}");
    with_complex(sqrt.with_unary(UnaryOp::Sqrt));
    sqrt.with(root_of_quantity).taking(0, QUANTITY).giving(QUANTITY);
    library.declare("cbrt", "The cube root.").example("cbrt(-8)", "-2.0").with(libm::cbrt);
    library
        .declare(
            "pow",
            "The first to the power of the second. An array base with one exponent gives complex numbers.",
        )
        .example("pow(2, 0.5)", "1.4142135623731")
        .with(pow)
        .lowered(lower_pow)
        .with(|z: Complex, y: f64| complex::pow(z, y.into()))
        .with(|x: f64, z: Complex| complex::pow(x.into(), z))
        .with(complex::pow)
        .with(|zs: Slice<Complex>, y: f64| zs.map(|z| complex::pow(z, y.into())));
    of_two(library, "hypot", Function2::Hypot, "The distance of the point (x, y) from the origin.")
        .example("hypot(3, 4)", "5.0");
    library
        .declare("expm1", "exp(x) - 1, accurate for small x.")
        .example("expm1(1e-20)", "1.0E-20")
        .with(libm::expm1);
    library
        .declare("log1p", "log(1 + x), accurate for small x.")
        .example("log1p(1e-20)", "1.0E-20")
        .with(libm::log1p);
}

fn root_of_quantity(quantity: Value) -> Result<Value> {
    let unit = Unit::of(&quantity);
    let root = unit
        .square_root()
        .ok_or_else(|| Error::bad_value(format!("the unit {} has no square root", unit.describe())))?;
    Ok(Quantity::of(bare(quantity).to_real().unwrap_or(f64::NAN).sqrt().into(), root))
}

/// Java's `pow`, which unlike C's gives NaN for ±1 to a power that is not finite.
fn pow(x: f64, y: f64) -> f64 {
    if x.abs() == 1.0 && !y.is_finite() { f64::NAN } else { Function2::Pow.apply(x, y) }
}

fn lower_pow(builder: &mut Builder, arguments: &[Reg]) -> Option<Reg> {
    let (x, y) = (arguments[0], arguments[1]);
    let [one, infinity, nan] = [1.0, f64::INFINITY, f64::NAN].map(|x| builder.constant(Scalar::Double(x)));
    let (size_of_x, size_of_y) = (builder.unary(UnaryOp::Abs, x)?, builder.unary(UnaryOp::Abs, y)?);
    let (is_not_one, is_finite) =
        (builder.binary(BinaryOp::Ne, size_of_x, one)?, builder.binary(BinaryOp::Lt, size_of_y, infinity)?);
    let (is_defined, power) = (
        builder.binary(BinaryOp::Or, is_not_one, is_finite)?,
        builder.binary(BinaryOp::Math(Function2::Pow), x, y)?,
    );
    builder.select(is_defined, power, nan)
}

fn declare_signs(library: &mut Library) {
    let abs = library.declare("abs", "The absolute value.").example("abs({-3, 4})", "{3, 4}");
    for_types!(abs, [i32, i64], T::wrapping_abs)
        .with(f64::abs)
        .lowered(|builder, x| builder.unary(UnaryOp::Abs, x[0]))
        .with(complex::magnitude)
        .with(|x: Value| {
            Quantity::of(bare(x.clone()).to_real().unwrap_or(f64::NAN).abs().into(), Unit::of(&x))
        })
        .taking(0, QUANTITY)
        .giving(QUANTITY);
    library
        .declare("sgn", "-1 for a negative number, and 1 for any other.")
        .example("sgn({-2.5, 0})", "{-1, 1}")
        .with(|x: f64| if x < 0.0 { -1 } else { 1 })
        .lowered(|builder, x| {
            let (zero, [minus, plus]) =
                (builder.whole(0, Type::Double), [-1, 1].map(|n| builder.whole(n, Type::Int)));
            let is_negative = builder.binary(BinaryOp::Lt, x[0], zero)?;
            builder.select(is_negative, minus, plus)
        });
    let signum =
        library.declare("signum", "-1, 0 or 1, by the sign.").example("signum({-2.5, 0})", "{-1.0, 0.0}");
    for_types!(signum, [i32, i64], |n: T| n.cmp(&0) as i32)
        .with(|x: f64| if x == 0.0 { x } else { x.signum() });
}

fn declare_scales(library: &mut Library) {
    let scales = [
        ("toDegrees", 180.0 / std::f64::consts::PI, "Radians as degrees.", "toDegrees(pi)", "180.0"),
        (
            "toRadians",
            std::f64::consts::PI / 180.0,
            "Degrees as radians.",
            "toRadians(180)",
            "3.1415926535898",
        ),
    ];
    for (name, factor, help, example, result) in scales {
        library
            .declare(name, help)
            .example(example, result)
            .with(move |x: f64| x * factor)
            .lowered(move |builder, x| times(builder, x[0], factor));
    }
    let decibels = |x: f64| Function::Log10.apply(x) * 20.0;
    library
        .declare("toDecibels", "20 times the logarithm to base 10.")
        .alias("decibel")
        .example("toDecibels(1000)", "60.0")
        .with(decibels)
        .lowered(|builder, x| {
            let logarithm = builder.unary(UnaryOp::Math(Function::Log10), x[0])?;
            times(builder, logarithm, 20.0)
        });
    library.declare("sinc", "sin(x)/x, and 1 at 0.").example("sinc(0)", "1.0").with(signal::sinc);
}

fn times(builder: &mut Builder, x: Reg, factor: f64) -> Option<Reg> {
    let factor = builder.constant(Scalar::Double(factor));
    builder.binary(BinaryOp::Mul, x, factor)
}
