//! The methods that every value has.

use deferent_core::{BinaryOp, Complex, Context, Library, Value};
use deferent_numeric::complex;

use crate::ops::{self, Closeness, EPSILON};
use crate::print;
use crate::values::is_nil;

/// The operator, whether the receiver is its right operand, and the name, help, example and result.
const OPERATORS: [(BinaryOp, bool, [&str; 4]); 10] = [
    (BinaryOp::Add, false, ["add", "`this + x`", "1.add(2)", "3"]),
    (BinaryOp::Add, true, ["addReverse", "`x + this`", "\"a\".addReverse(\"b\")", "\"ba\""]),
    (BinaryOp::Subtract, false, ["subtract", "`this - x`", "5.subtract(2)", "3"]),
    (BinaryOp::Subtract, true, ["subtractReverse", "`x - this`", "5.subtractReverse(2)", "-3"]),
    (BinaryOp::Multiply, false, ["multiply", "`this * x`", "[1, 2].multiply([3; 4])", "[11]"]),
    (BinaryOp::Multiply, true, ["multiplyReverse", "`x * this`", "[3; 4].multiplyReverse([1, 2])", "[11]"]),
    (BinaryOp::Divide, false, ["divide", "`this / x`", "6.divide(3)", "2"]),
    (BinaryOp::Divide, true, ["divideReverse", "`x / this`", "3.divideReverse(6)", "2"]),
    (BinaryOp::Remainder, false, ["modulo", "`this % x`", "7.modulo(4)", "3"]),
    (BinaryOp::Remainder, true, ["moduloReverse", "`x % this`", "4.moduloReverse(7)", "3"]),
];

pub(super) fn declare(methods: &mut Library) {
    for (op, is_reversed, [name, help, example, result]) in OPERATORS {
        let apply = move |cx: &mut Context, this: Value, x: Value| {
            if is_reversed { cx.binary(op, x, this) } else { cx.binary(op, this, x) }
        };
        methods.declare(name, help).example(example, result).with(apply).cheap();
    }
    methods
        .declare("pow", "`this ^ n`; or any power of a complex number.")
        .example("{2, 3}.pow(2)", "{4, 9}")
        .with(|cx: &mut Context, this: Value, n: i32| cx.binary(BinaryOp::Power, this, n.into()))
        .with(|z: Complex, y: f64| complex::pow(z, y.into()))
        .with(complex::pow);
    methods
        .declare("zero", "The value that adds nothing to this one.")
        .example("{1.5, 2}.zero()", "{0.0, 0.0}")
        .with(|cx: &mut Context, this: Value| ops::zero(cx, &this));
    methods
        .declare("one", "The value that can multiply this one from the left to no effect.")
        .example("[5, 6; 7, 8].one()", "[1, 0; 0, 1]")
        .with(|cx: &mut Context, this: Value| ops::one(cx, &this));
    methods
        .declare("equals", "Whether both have the same type and the same value.")
        .example("1.equals(1.0)", "false")
        .with(|cx: &mut Context, this: Value, x: Value| ops::equals(cx, &this, &x));
    methods.declare("isEqualTo", "`this == x`").example("1.isEqualTo(1.0)", "true").with(
        |cx: &mut Context, this: Value, x: Value| {
            ops::are_close(cx, &this, &x, Closeness::Equal(BinaryOp::Equal))
        },
    );
    methods
        .declare(
            "isCloseTo",
            "Whether all numbers of the two are within a distance, which is 1e-9 unless given.",
        )
        .example("1.0.isCloseTo(1.05, 0.1)", "true")
        .with(|cx: &mut Context, this: Value, x: Value| {
            ops::are_close(cx, &this, &x, Closeness::Within(EPSILON))
        })
        .with(|cx: &mut Context, this: Value, x: Value, distance: f64| {
            ops::are_close(cx, &this, &x, Closeness::Within(distance))
        });
    methods
        .declare("isNil", "Whether this is nil.")
        .example("(1 + nil).isNil()", "true")
        .with(|this: Value| is_nil(&this))
        .cheap();
    methods
        .declare("toString", "The value as it prints.")
        .example("5L.toString()", "\"5L\"")
        .with(|cx: &mut Context, this: Value| print::charged(cx, &this));
}
