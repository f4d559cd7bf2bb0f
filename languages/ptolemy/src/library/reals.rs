//! Rounding, comparison, and the parts of a double.

use deferent_core::kernel::{BinaryOp, Builder, Reg, Scalar, Type, UnaryOp};
use deferent_core::{Complex, Library};

use super::for_types;
use crate::ops::EPSILON;

pub(super) fn declare(library: &mut Library) {
    declare_rounding(library);
    declare_tests(library);
    declare_parts(library);
}

fn declare_rounding(library: &mut Library) {
    let roundings = [
        ("floor", UnaryOp::Floor, "The greatest whole number that is not above this.", "floor(-2.5)", "-3.0"),
        ("ceil", UnaryOp::Ceil, "The least whole number that is not below this.", "ceil(-2.5)", "-2.0"),
        (
            "rint",
            UnaryOp::RoundEven,
            "The nearest whole number, ties to even.",
            "rint({2.5, 3.5})",
            "{2.0, 4.0}",
        ),
    ];
    for (name, op, help, example, result) in roundings {
        library.declare(name, help).example(example, result).with_unary(op);
    }
    library
        .declare("round", "The nearest long, ties upwards. It saturates, and NaN gives 0.")
        .example("round({2.5, -2.5})", "{3L, -2L}")
        .with(|x: f64| round_half_up(x) as i64)
        .lowered(|builder, x| lower_round(builder, x[0], Type::Long));
    library
        .declare("roundToInt", "The nearest int, ties upwards. It saturates, and NaN gives 0.")
        .example("roundToInt(2.5)", "3")
        .with(|x: f64| round_half_up(x) as i32)
        .lowered(|builder, x| lower_round(builder, x[0], Type::Int));
    library
        .declare("remainder", "x - y*n, where n is the whole number nearest to x/y.")
        .alias("IEEEremainder")
        .example("remainder(3, 2)", "-1.0")
        .with(libm::remainder);
}

/// Unlike `floor(x + 0.5)`, this is right just below one half.
fn round_half_up(x: f64) -> f64 {
    let floor = x.floor();
    if 0.5 <= x - floor { floor + 1.0 } else { floor }
}

fn lower_round(builder: &mut Builder, x: Reg, ty: Type) -> Option<Reg> {
    let [half, one] = [0.5, 1.0].map(|x| builder.constant(Scalar::Double(x)));
    let floor = builder.unary(UnaryOp::Floor, x)?;
    let (fraction, above) =
        (builder.binary(BinaryOp::Sub, x, floor)?, builder.binary(BinaryOp::Add, floor, one)?);
    let goes_up = builder.binary(BinaryOp::Le, half, fraction)?;
    let rounded = builder.select(goes_up, above, floor)?;
    Some(builder.convert(rounded, ty))
}

fn declare_tests(library: &mut Library) {
    library
        .declare("isNaN", "Whether this is not a number.")
        .example("isNaN(0.0/0.0)", "true")
        .with(f64::is_nan)
        .lowered(|builder, x| builder.binary(BinaryOp::Ne, x[0], x[0]))
        .with(Complex::is_nan);
    library
        .declare("isInfinite", "Whether this is infinite.")
        .example("isInfinite(1/0.0)", "true")
        .with(f64::is_infinite)
        .lowered(|builder, x| against_infinity(builder, BinaryOp::Eq, x[0]))
        .with(|z: Complex| z.re.is_infinite() || z.im.is_infinite());
    library
        .declare("isFinite", "Whether this is neither infinite nor NaN.")
        .example("isFinite(NaN)", "false")
        .with(f64::is_finite)
        .lowered(|builder, x| against_infinity(builder, BinaryOp::Lt, x[0]));
    let compare = library.declare(
        "compare",
        "-1, 0 or 1, as the first is below, equal to or above the second. NaN is highest.",
    );
    for_types!(compare.example("compare({1, 5}, 3)", "{-1, 1}"), [i32, i64], |a: T, b: T| a.cmp(&b) as i32)
        .with(|a: f64, b: f64| total_order(a, b) as i32);
    library
        .declare("close", "Whether two numbers are within 1e-9 of each other.")
        .example("close(0.1 + 0.2, 0.3)", "true")
        .with(|a: f64, b: f64| (a - b).abs() < EPSILON);
}

/// The order in which -0 is below 0, and every NaN is above infinity.
pub(super) fn total_order(a: f64, b: f64) -> std::cmp::Ordering {
    canonical(a).total_cmp(&canonical(b))
}

/// Java has one NaN, whose sign bit is clear.
fn canonical(x: f64) -> f64 {
    if x.is_nan() { f64::from_bits(0x7ff8 << 48) } else { x }
}

fn against_infinity(builder: &mut Builder, op: BinaryOp, x: Reg) -> Option<Reg> {
    let (size, infinity) = (builder.unary(UnaryOp::Abs, x)?, builder.constant(Scalar::Double(f64::INFINITY)));
    builder.binary(op, size, infinity)
}

fn declare_parts(library: &mut Library) {
    library
        .declare("copySign", "The first with the sign of the second.")
        .example("copySign(3, -1)", "-3.0")
        .with(|x: f64, sign: f64| x.copysign(canonical(sign)));
    library.declare("fma", "a*b + c, rounded once.").example("fma(2, 3, 4)", "10.0").with(f64::mul_add);
    library.declare("scalb", "x times 2 to the power n.").example("scalb(1.5, 4)", "24.0").with(libm::scalbn);
    library
        .declare("getExponent", "The power of two in a double's representation.")
        .example("getExponent(24.0)", "4")
        .with(|x: f64| (x.to_bits() >> 52 & 0x7ff) as i32 - 1023);
    library
        .declare("ulp", "The distance to the next double of greater magnitude.")
        .example("ulp(1.0)", "2.2204460492503E-16")
        .with(ulp);
    library.declare("nextUp", "The next double above.").example("nextUp(0.0)", "4.9E-324").with(f64::next_up);
    library
        .declare("nextDown", "The next double below.")
        .example("nextDown(0.0)", "-4.9E-324")
        .with(f64::next_down);
    library
        .declare("nextAfter", "The double next to the first, towards the second.")
        .example("nextAfter(1, 2) > 1", "true")
        .with(libm::nextafter);
    library
        .declare("doubleToLongBits", "The bits of a double. Every NaN gives the same.")
        .alias("doubleToRawLongBits")
        .example("toHexString(doubleToLongBits(1.0))", "\"3ff0000000000000\"")
        .with(|x: f64| canonical(x).to_bits().cast_signed());
    library
        .declare("longBitsToDouble", "The double that has these bits.")
        .example("longBitsToDouble(1L)", "4.9E-324")
        .with(|bits: i64| f64::from_bits(bits.cast_unsigned()));
    let folded = |bits: u64| (bits ^ bits >> 32) as i32;
    library
        .declare("hashCode", "The hash code that Java gives this number.")
        .example("hashCode(1.0)", "1072693248")
        .with(|n: i32| n)
        .with(move |n: i64| folded(n.cast_unsigned()))
        .with(move |x: f64| folded(canonical(x).to_bits()));
}

fn ulp(x: f64) -> f64 {
    match x.abs() {
        f64::MAX => f64::MAX - f64::MAX.next_down(),
        f64::INFINITY => f64::INFINITY,
        size => size.next_up() - size,
    }
}
