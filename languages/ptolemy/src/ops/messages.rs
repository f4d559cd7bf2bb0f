//! What users are told of operands that will not do.

use deferent_core::{BinaryOp, Error, Matrix, Value, excerpt};

use crate::lexical::spelling;
use crate::type_of::type_of;
use crate::types::Type;
use crate::values::is_missing;

/// A value's type, for a message.
pub(crate) fn describe(value: &Value) -> String {
    if is_missing(value) { "nil".to_owned() } else { excerpt(&type_of(value).to_string()) }
}

/// `2x3`
pub(crate) fn shape(matrix: &Matrix) -> String {
    format!("{}x{}", matrix.rows(), matrix.columns())
}

#[cold]
pub(super) fn mismatch(op: BinaryOp, left: &Value, right: &Value) -> Error {
    let error = Error::wrong_type(format!(
        "`{}` does not apply to {} and {}",
        spelling(op),
        describe(left),
        describe(right)
    ));
    let (whole, is_ordering) = ([left, right].map(type_of), is_ordering(op));
    let types = whole.each_ref().map(|ty| ty.element().unwrap_or(ty));
    let has = |wanted: fn(&Type) -> bool| types.iter().any(|ty| wanted(ty));
    let help = if has(|ty| *ty == Type::Long)
        && has(|ty| matches!(ty, Type::Float | Type::Double | Type::Complex))
    {
        "a long does not convert to double without loss: write the number without `L`, or convert with `round(x)` (double to long) or `toDoubleArray(n)(0)` (long to double)"
    } else if has(|ty| matches!(ty, Type::Fixed(_))) && has(|ty| ty.is_below(&Type::Complex)) {
        "fixed point mixes with no other number: convert with `x.convertToDouble()` or `fix(x, bits, integerBits)`"
    } else if is_ordering && whole.iter().any(|ty| ty.element().is_some()) {
        "compare element by element with `a.isLessThan(b)` or `a.isGreaterThan(b)`"
    } else if is_ordering && has(|ty| *ty == Type::Text) {
        "compare strings with `a.compareTo(b)`"
    } else if op == BinaryOp::Divide && matches!(right, Value::Matrix(_)) {
        "multiply by `inverse(m)`, or use `divideElements(a, b)`"
    } else {
        return error;
    };
    error.with_help(help)
}

pub(super) fn is_ordering(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::Less | BinaryOp::LessOrEqual | BinaryOp::Greater | BinaryOp::GreaterOrEqual)
}
