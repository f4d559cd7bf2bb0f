//! Functions of numbers. A fault of domain gives NaN or an infinity, with no warning.

use deferent_core::kernel::{self, Builder, Function, Function2, Reg, UnaryOp};
use deferent_core::{BinaryOp, Context, Error, Library, Value};

use crate::convert::{describe, integer};
use crate::{lower, ops};

/// The operation, and the name, help, example and result.
const OF_ONE: [(UnaryOp, [&str; 4]); 11] = [
    (UnaryOp::Math(Function::Sin), ["sin", "The sine of an angle in radians.", "sin(pi() / 6)", "0.5"]),
    (UnaryOp::Math(Function::Cos), ["cos", "The cosine of an angle in radians.", "cos(pi())", "-1"]),
    (UnaryOp::Math(Function::Tan), ["tan", "The tangent of an angle in radians.", "tan(pi() / 4)", "1"]),
    (UnaryOp::Math(Function::Asin), ["asin", "The angle whose sine this is.", "asin(1)", "1.5708"]),
    (UnaryOp::Math(Function::Acos), ["acos", "The angle whose cosine this is.", "acos(-1)", "3.14159"]),
    (UnaryOp::Math(Function::Atan), ["atan", "The angle whose tangent this is.", "atan(1)", "0.785398"]),
    (UnaryOp::Math(Function::Exp), ["exp", "e to this power.", "exp(1)", "2.71828"]),
    (UnaryOp::Math(Function::Log), ["logn", "The natural logarithm.", "logn(exp(2))", "2"]),
    (UnaryOp::Sqrt, ["sqrt", "The square root.", "sqrt(2)", "1.41421"]),
    (UnaryOp::Ceil, ["ceil", "The least whole number that is not below this, as a float.", "ceil(2.1)", "3"]),
    (
        UnaryOp::Floor,
        ["floor", "The greatest whole number that is not above this, as a float.", "floor(-2.1)", "-3"],
    ),
];

const OF_TWO: [(kernel::BinaryOp, [&str; 4]); 3] = [
    (
        kernel::BinaryOp::Math(Function2::Pow),
        ["pow", "The first to the power of the second.", "pow(2, 10)", "1024"],
    ),
    (
        kernel::BinaryOp::Math(Function2::Atan2),
        ["atan2", "The angle of the point (x, y), given y and then x.", "atan2(1, 0)", "1.5708"],
    ),
    (
        kernel::BinaryOp::Rem,
        ["fmod", "The remainder of a division of floats, with the sign of the first.", "fmod(7.5, 2)", "1.5"],
    ),
];

pub(super) fn declare(library: &mut Library) {
    library.declare("pi", "The number pi.").example("pi()", "3.14159").with(|| std::f64::consts::PI);
    for (op, [name, help, example, result]) in OF_ONE {
        library.declare(name, help).example(example, result).with_unary(op);
    }
    for (op, [name, help, example, result]) in OF_TWO {
        library.declare(name, help).example(example, result).with_binary(op);
    }
    library
        .declare("round", "The nearest whole number, halves away from zero, as a float.")
        .example("round(-2.5)", "-3")
        .with(f64::round)
        .lowered(|builder, x| builder.round(x[0]));
    library
        .declare("abs", "The absolute value: an integer of an integer, and a float of a float.")
        .example("abs(-3)", "3")
        .with(abs)
        .lowered(|builder, x| {
            let number = lower::as_number(builder, x[0]);
            builder.unary(UnaryOp::Abs, number)
        });
    let extremes = [
        (
            BinaryOp::Less,
            ["min", "The first if it is below the second, and otherwise the second.", "min(2, 1.5)", "1.5"],
        ),
        (
            BinaryOp::Greater,
            ["max", "The first if it is above the second, and otherwise the second.", "max('a', 'b')", "b"],
        ),
    ];
    for (op, [name, help, example, result]) in extremes {
        let choose =
            move |cx: &mut Context, a: Value, b: Value| if ops::is_ordered(cx, op, &a, &b) { a } else { b };
        library
            .declare(name, help)
            .example(example, result)
            .with(choose)
            .lowered(move |builder, x| lower_extreme(builder, op, x[0], x[1]));
    }
}

fn abs(value: Value) -> deferent_core::Result<Value> {
    match (&value, integer(&value)) {
        (Value::Double(x), _) => Ok(x.abs().into()),
        (_, Some(n)) => Ok(n.wrapping_abs().into()),
        _ => Err(Error::wrong_type(format!("`abs` needs a number, but this is {}", describe(&value)))),
    }
}

/// The winner keeps its type, so operands of two types are left to the evaluator.
fn lower_extreme(builder: &mut Builder, op: BinaryOp, a: Reg, b: Reg) -> Option<Reg> {
    let first_wins = lower::binary(builder, op, a, b)?;
    builder.select(first_wins, a, b)
}
