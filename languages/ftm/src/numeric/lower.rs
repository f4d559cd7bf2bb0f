//! Kernel forms of the functions. Each gives the same bits as the evaluator, or gives up the row.

use deferent_core::kernel::{BinaryOp, Builder, Function, Function2, Reg, Scalar, Type, UnaryOp};

use super::formulas::LEAST_DECIBELS;

pub(crate) type Lowering = fn(&mut Builder, &[Reg]) -> Option<Reg>;

/// Converts the arguments to doubles for `lower`.
pub(crate) fn on_doubles(lower: Lowering) -> impl Fn(&mut Builder, &[Reg]) -> Option<Reg> {
    move |builder, arguments| {
        let doubles: Vec<Reg> = arguments.iter().map(|&x| builder.convert(x, Type::Double)).collect();
        lower(builder, &doubles)
    }
}

pub(super) fn math(builder: &mut Builder, function: Function, x: Reg) -> Option<Reg> {
    builder.unary(UnaryOp::Math(function), x)
}

fn with_constant(builder: &mut Builder, op: BinaryOp, x: Reg, constant: f64) -> Option<Reg> {
    let constant = builder.constant(Scalar::Double(constant));
    builder.binary(op, x, constant)
}

pub(super) fn logarithm(builder: &mut Builder, function: Function, x: Reg) -> Option<Reg> {
    let has_no_logarithm = with_constant(builder, BinaryOp::Le, x, 0.0)?;
    builder.give_up_if(has_no_logarithm)?;
    math(builder, function, x)
}

pub(super) fn decibels(builder: &mut Builder, x: &[Reg]) -> Option<Reg> {
    let bels = logarithm(builder, Function::Log10, x[0])?;
    let decibels = with_constant(builder, BinaryOp::Mul, bels, 20.0)?;
    with_constant(builder, BinaryOp::Max, decibels, LEAST_DECIBELS)
}

pub(super) fn cents(builder: &mut Builder, x: &[Reg]) -> Option<Reg> {
    let octaves = logarithm(builder, Function::Log2, x[0])?;
    with_constant(builder, BinaryOp::Mul, octaves, 1200.0)
}

/// `base` to the power of `x / unit`.
pub(super) fn power(builder: &mut Builder, base: f64, x: Reg, unit: f64) -> Option<Reg> {
    let exponent = with_constant(builder, BinaryOp::Div, x, unit)?;
    let base = builder.constant(Scalar::Double(base));
    builder.binary(BinaryOp::Math(Function2::Pow), base, exponent)
}

pub(crate) fn clip(builder: &mut Builder, x: Reg, low: Reg, high: Reg) -> Option<Reg> {
    let is_below = builder.binary(BinaryOp::Lt, x, low)?;
    let is_above = builder.binary(BinaryOp::Lt, high, x)?;
    let capped = builder.select(is_above, high, x)?;
    builder.select(is_below, low, capped)
}

pub(super) fn linscale(builder: &mut Builder, arguments: &[Reg]) -> Option<Reg> {
    let &[x, a, b, c, d] = arguments else { return None };
    let [zero, one] = [0, 1].map(|n| builder.whole(n, Type::Double));
    let offset = builder.binary(BinaryOp::Sub, x, a)?;
    let width = builder.binary(BinaryOp::Sub, b, a)?;
    builder.give_up_if_zero(width)?;
    let ratio = builder.binary(BinaryOp::Div, offset, width)?;
    let progress = clip(builder, ratio, zero, one)?;
    let height = builder.binary(BinaryOp::Sub, d, c)?;
    let rise = builder.binary(BinaryOp::Mul, progress, height)?;
    builder.binary(BinaryOp::Add, c, rise)
}

/// Whether a number truncates to 0.
pub(crate) fn is_false(builder: &mut Builder, condition: Reg) -> Option<Reg> {
    let truncated = builder.convert(condition, Type::Long);
    let zero = builder.whole(0, Type::Long);
    builder.binary(BinaryOp::Eq, truncated, zero)
}

/// The winner keeps its type, so the builder's refusal of mixed types leaves them to the evaluator.
pub(crate) fn extreme(builder: &mut Builder, arguments: &[Reg], wanted: std::cmp::Ordering) -> Option<Reg> {
    let (&first, rest) = arguments.split_first()?;
    rest.iter().try_fold(first, |best, &next| {
        let (lesser, greater) = if wanted.is_lt() { (next, best) } else { (best, next) };
        let next_wins = builder.binary(BinaryOp::Lt, lesser, greater)?;
        builder.select(next_wins, next, best)
    })
}
