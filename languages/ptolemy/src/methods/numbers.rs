//! The methods of booleans, and of real, complex and fixed-point numbers.

use deferent_core::{BinaryOp, Complex, Context, Error, Item, Kind, Library, Result, UnaryOp, Value};
use deferent_numeric::complex;

use crate::convert::convert;
use crate::library::{COMPLEX_FUNCTIONS, conjugate, roots};
use crate::ops::{self, describe};
use crate::overloads::{FIXED, SCALAR};
use crate::type_of::type_of;
use crate::types::Type;
use crate::values::{Fixed, Quantity, Unit, bare, is_missing};

pub(super) fn declare(methods: &mut Library) {
    declare_operators(methods);
    declare_conversions(methods);
    declare_units(methods);
    declare_booleans(methods);
    declare_complex(methods);
    declare_fixed(methods);
}

/// The operator, what it takes and gives, and the name, help, example and result.
const OPERATORS: [(BinaryOp, Kind, Kind, [&str; 4]); 8] = [
    (BinaryOp::BitAnd, Kind::ANY, SCALAR, ["bitwiseAnd", "`this & x`", "6.bitwiseAnd(3)", "2"]),
    (BinaryOp::BitOr, Kind::ANY, SCALAR, ["bitwiseOr", "`this | x`", "6.bitwiseOr(3)", "7"]),
    (BinaryOp::BitXor, Kind::ANY, SCALAR, ["bitwiseXor", "`this # x`", "6.bitwiseXor(3)", "5"]),
    (
        BinaryOp::ShiftLeft,
        Kind::One(Item::Int),
        SCALAR,
        ["leftShift", "`this << n`", "{1, 2}.leftShift(2)", "{4, 8}"],
    ),
    (
        BinaryOp::ShiftRight,
        Kind::One(Item::Int),
        SCALAR,
        ["rightShift", "`this >> n`", "(-8).rightShift(1)", "-4"],
    ),
    (
        BinaryOp::UnsignedShiftRight,
        Kind::One(Item::Int),
        SCALAR,
        ["logicalRightShift", "`this >>> n`", "(-8).logicalRightShift(28)", "15"],
    ),
    (
        BinaryOp::Less,
        SCALAR,
        Kind::One(Item::Bool),
        ["isLessThan", "`this < x`", "{1, 5}.isLessThan(3)", "{true, false}"],
    ),
    (
        BinaryOp::Greater,
        SCALAR,
        Kind::One(Item::Bool),
        ["isGreaterThan", "`this > x`", "[1, 5].isGreaterThan(3)", "[false, true]"],
    ),
];

fn declare_operators(methods: &mut Library) {
    for (op, operand, gives, [name, help, example, result]) in OPERATORS {
        let method = methods.declare(name, help).example(example, result);
        method
            .with(move |cx: &mut Context, this: Value, x: Value| cx.binary(op, this, x))
            .taking(0, SCALAR)
            .taking(1, operand)
            .giving(gives);
    }
    methods
        .declare("bitwiseNot", "`~this`")
        .example("5.bitwiseNot()", "-6")
        .with(|cx: &mut Context, this: Value| ops::unary(cx, UnaryOp::Complement, this))
        .taking(0, SCALAR)
        .giving(SCALAR);
    methods
        .declare("absolute", "The absolute value, in the same type and unit; a double for a complex number.")
        .example("(-3s).absolute()", "3s")
        .with(absolute)
        .taking(0, SCALAR)
        .giving(SCALAR);
}

fn absolute(cx: &mut Context, this: Value) -> Result<Value> {
    let size = match (bare(this.clone()), this.downcast::<Fixed>()) {
        (_, Some(fixed)) => fixed.absolute().into(),
        (Value::Complex(z), _) => complex::magnitude(z).into(),
        (Value::Double(x), _) => x.abs().into(),
        (number, _) if number.to_real().is_some_and(f64::is_sign_negative) => {
            ops::unary(cx, UnaryOp::Negate, number)?
        }
        (number, _) => number,
    };
    Ok(Quantity::of(size, Unit::of(&this)))
}

const CONVERSIONS: [(Item, [&str; 4]); 7] = [
    (Item::Byte, ["byteValue", "This as an unsignedByte, if nothing is lost.", "3ub.byteValue()", "3ub"]),
    (Item::Short, ["shortValue", "This as a short, if nothing is lost.", "3ub.shortValue()", "3s"]),
    (Item::Int, ["intValue", "This as an int, if nothing is lost.", "3s.intValue()", "3"]),
    (Item::Long, ["longValue", "This as a long, if nothing is lost.", "3.longValue()", "3L"]),
    (Item::Float, ["floatValue", "This as a float, if nothing is lost.", "3s.floatValue()", "3.0f"]),
    (
        Item::Double,
        ["doubleValue", "This as a double without units, if nothing is lost.", "3.doubleValue()", "3.0"],
    ),
    (
        Item::Complex,
        ["complexValue", "This as a complex number, if nothing is lost.", "3.complexValue()", "3.0 + 0.0i"],
    ),
];

fn declare_conversions(methods: &mut Library) {
    for (item, [name, help, example, result]) in CONVERSIONS {
        let method = methods.declare(name, help).example(example, result);
        method
            .with(move |cx: &mut Context, this: Value| convert(cx, bare(this), &item.into()))
            .taking(0, SCALAR)
            .giving(Kind::One(item));
    }
    let fix_value = |this: Value| match this.to_integer() {
        Some(n) => Ok(Fixed::from_integer(n).into()),
        None if is_missing(&this) || matches!(type_of(&this), Type::Fixed(_)) => Ok(this),
        None => {
            Err(Error::wrong_type(format!("cannot convert {} to fixedpoint without loss", describe(&this)))
                .with_help("use `fix(x, bits, integerBits)`"))
        }
    };
    methods
        .declare("fixValue", "An integer as fixed point, in as few bits as it needs.")
        .example("5.fixValue()", "fix(5,4,4)")
        .with(fix_value)
        .taking(0, SCALAR)
        .giving(FIXED);
    methods
        .declare("truncatedUnsignedByteValue", "The lowest byte of a long.")
        .example("257L.truncatedUnsignedByteValue()", "1ub")
        .with(|n: i64| n as u8);
}

fn declare_units(methods: &mut Library) {
    let in_units_of = |cx: &mut Context, this: Value, unit: Value| {
        let (own, wanted) = (Unit::of(&this), Unit::of(&unit));
        if own == wanted {
            cx.binary(BinaryOp::Divide, this, unit)
        } else {
            Err(Error::bad_value(format!("cannot express {} in {}", own.describe(), wanted.describe())))
        }
    };
    methods
        .declare("inUnitsOf", "This over a quantity, which must have the same unit.")
        .example("(2*m).inUnitsOf(cm)", "200.0")
        .with(in_units_of)
        .taking(0, SCALAR)
        .taking(1, SCALAR)
        .giving(SCALAR);
    methods
        .declare("unitsString", "The unit, as it prints.")
        .example("(m/sec).unitsString()", "\"meters / seconds\"")
        .with(|this: Value| Unit::of(&this).to_string())
        .taking(0, SCALAR);
}

fn declare_booleans(methods: &mut Library) {
    methods
        .declare("and", "Whether both are true.")
        .example("{true, false}.and(true)", "{true, false}")
        .with(|a: bool, b: bool| a & b);
    methods
        .declare("or", "Whether either is true.")
        .example("false.or(true)", "true")
        .with(|a: bool, b: bool| a | b);
    methods
        .declare("xor", "Whether exactly one is true.")
        .example("true.xor(true)", "false")
        .with(|a: bool, b: bool| a ^ b);
    methods
        .declare("not", "The opposite.")
        .example("{true, false}.not()", "{false, true}")
        .with(|a: bool| !a);
    methods
        .declare("booleanValue", "The boolean itself.")
        .example("true.booleanValue()", "true")
        .with(|a: bool| a);
}

fn declare_complex(methods: &mut Library) {
    for row in &COMPLEX_FUNCTIONS {
        methods
            .declare(row.name, row.help)
            .example(row.example.0, row.example.1)
            .with(|z: Complex| row.apply(z));
    }
    methods
        .declare("angle", "The angle from the positive real axis.")
        .example("i.angle()", "1.5707963267949")
        .with(complex::angle);
    methods
        .declare("magnitude", "The distance from zero.")
        .example("(3 + 4i).magnitude()", "5.0")
        .with(complex::magnitude);
    methods
        .declare("magnitudeSquared", "The square of the distance from zero.")
        .example("(3 + 4i).magnitudeSquared()", "25.0")
        .with(|z: Complex| z.norm_sqr());
    methods
        .declare("conjugate", "The number with its imaginary part negated.")
        .example("(3 + 4i).conjugate()", "3.0 - 4.0i")
        .with(conjugate);
    methods
        .declare("negate", "`-this`")
        .example("(3 + 4i).negate()", "-3.0 - 4.0i")
        .with(|z: Complex| Complex::ZERO - z);
    methods
        .declare("scale", "This times a double.")
        .example("(3 + 4i).scale(2)", "6.0 + 8.0i")
        .with(|z: Complex, factor: f64| z * factor);
    methods
        .declare("roots", "All n roots of degree n, from the principal one.")
        .example("real((4 + 0i).roots(2))", "{2.0, -2.0}")
        .with(roots);
    methods
        .declare("isNaN", "Whether either part is NaN.")
        .example("i.isNaN()", "false")
        .with(Complex::is_nan);
    methods
        .declare("isInfinite", "Whether either part is infinite.")
        .example("i.isInfinite()", "false")
        .with(|z: Complex| z.re.is_infinite() || z.im.is_infinite());
}

/// `(4.5)` for four bits before the point and five after.
fn precision_text(fixed: &Fixed) -> String {
    format!("({}.{})", fixed.precision().integer_bits, fixed.precision().fraction_bits())
}

/// The method, what it gives, and the name, help, example and result.
type FixedMethod = (fn(&Fixed) -> Value, Kind, [&'static str; 4]);

const TEXT: Kind = Kind::One(Item::Text);

const FIXED_METHODS: [FixedMethod; 6] = [
    (
        |x| x.to_f64().into(),
        Kind::One(Item::Double),
        ["convertToDouble", "The nearest double.", "fix(1.5, 8, 4).convertToDouble()", "1.5"],
    ),
    (|x| x.absolute().into(), FIXED, ["abs", "The absolute value.", "fix(-1.5, 8, 4).abs()", "fix(1.5,8,4)"]),
    (
        |x| x.minimised().into(),
        FIXED,
        [
            "minimumQuantization",
            "The same number in as few bits as hold it.",
            "fix(1.5, 8, 4).minimumQuantization()",
            "fix(1.5,3,2)",
        ],
    ),
    (
        |x| x.to_bit_string().into(),
        TEXT,
        ["toBitString", "The number in binary.", "fix(2.5, 8, 4).toBitString()", "\"10.1000\""],
    ),
    (
        |x| (x.to_decimal() + &precision_text(x)).into(),
        TEXT,
        [
            "toStringPrecision",
            "The number, and its bits before and after the point.",
            "fix(2.5, 8, 3).toStringPrecision()",
            "\"2.5(3.5)\"",
        ],
    ),
    (
        |x| format!("{} [{}={}]", x.to_decimal(), precision_text(x), x.units()).into(),
        TEXT,
        [
            "toStringValuePrecision",
            "The number, its precision and its bits as an integer.",
            "fix(2.5, 8, 4).toStringValuePrecision()",
            "\"2.5 [(4.4)=40]\"",
        ],
    ),
];

fn declare_fixed(methods: &mut Library) {
    for (method, gives, [name, help, example, result]) in FIXED_METHODS {
        methods
            .declare(name, help)
            .example(example, result)
            .with(move |this: Value| this.downcast().map(method).unwrap_or_default())
            .taking(0, FIXED)
            .giving(gives);
    }
}
