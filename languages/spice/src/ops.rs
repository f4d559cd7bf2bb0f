//! The operators, on whole vectors.

use deferent_core::{BinaryOp, Complex, Context, Error, Result, UnaryOp, Value};
use deferent_numeric::complex;
use deferent_numeric::elementary::Function2;

use crate::lookup::{self, Plots};
use crate::unit::Unit;
use crate::vector::Vector;

pub(crate) fn unary(op: UnaryOp, operand: &Value) -> Value {
    let is_negation = op == UnaryOp::Negate;
    if let Value::Double(x) = *operand {
        return if is_negation { -x } else { f64::from(x == 0.0) }.into();
    }
    let x = Vector::of(operand);
    match (is_negation, x.as_reals()) {
        (true, Some(reals)) => Vector { unit: x.unit, ..x.like(reals.iter().map(|x| -x).collect()) },
        (true, None) => Vector { unit: x.unit, ..x.like(x.complexes().iter().map(|z| -z).collect()) },
        (false, _) => x.like(x.complexes().iter().map(|&z| f64::from(z == Complex::ZERO)).collect()),
    }
    .into()
}

pub(crate) fn binary(cx: &mut Context, op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
    if let (&Value::Double(x), &Value::Double(y), false) = (left, right, op == BinaryOp::Pair) {
        return on_reals(op, x, y).map(Value::from);
    }
    let (left, right) = (Vector::of(left), Vector::of(right));
    cx.reserve::<Complex>(left.len().max(right.len()))?;
    let computed = match (left.as_reals(), right.as_reals()) {
        (Some(xs), Some(ys)) if op != BinaryOp::Pair => {
            Vector::new(try_zip(xs, ys, |x, y| on_reals(op, x, y))?)
        }
        _ => on_complexes(op, &left.complexes(), &right.complexes())?,
    };
    Ok(Vector { numbers: computed.numbers, ..outline(cx, op, &left, &right) }.into())
}

fn on_reals(op: BinaryOp, x: f64, y: f64) -> Result<f64> {
    use BinaryOp::*;
    Ok(match op {
        Add => x + y,
        Subtract => x - y,
        Multiply => x * y,
        Divide | Remainder if y == 0.0 => return Err(zero_divisor()),
        Divide => x / y,
        Remainder => x % y,
        Power => return power(x, y),
        And => f64::from(x != 0.0 && y != 0.0),
        Or => f64::from(x != 0.0 || y != 0.0),
        _ => f64::from(op.holds(x.partial_cmp(&y))),
    })
}

fn power(x: f64, y: f64) -> Result<f64> {
    if x < 0.0 && y.trunc() != y {
        let error = Error::bad_value(format!("the negative number {x} has no real power {y}"));
        return Err(error.with_help("for a complex result, make the base complex: `(x,0)^y`"));
    }
    Ok(if y == 2.0 { x * x } else { Function2::Pow.apply(x, y) })
}

fn zero_divisor() -> Error {
    Error::bad_value("division by zero")
}

/// Each operator has a loop of its own, which the compiler can make tight.
fn on_complexes(op: BinaryOp, xs: &[Complex], ys: &[Complex]) -> Result<Vector> {
    use BinaryOp::*;
    let test =
        |holds: &dyn Fn(Complex, Complex) -> bool| Vector::new(zip(xs, ys, |x, y| f64::from(holds(x, y))));
    Ok(match op {
        Add => Vector::new(zip(xs, ys, |x, y| x + y)),
        Subtract => Vector::new(zip(xs, ys, |x, y| x - y)),
        Multiply => Vector::new(zip(xs, ys, |x, y| x * y)),
        Divide | Remainder if ys.contains(&Complex::ZERO) => return Err(zero_divisor()),
        Divide => Vector::new(zip(xs, ys, complex::divide)),
        Remainder => {
            Vector::new(zip(xs, ys, |x, y| x - y * (complex::magnitude(x) / complex::magnitude(y)).floor()))
        }
        Power => Vector::new(zip(xs, ys, complex_power)),
        Pair => Vector::new(zip(xs, ys, |x, y| Complex::new(x.re - y.im, x.im + y.re))),
        And => test(&|x, y| x != Complex::ZERO && y != Complex::ZERO),
        Or => test(&|x, y| x != Complex::ZERO || y != Complex::ZERO),
        _ => test(&|x, y| compare(op, x, y)),
    })
}

fn complex_power(x: Complex, y: Complex) -> Complex {
    if x == Complex::ZERO {
        power(0.0, y.re).unwrap_or_default().into()
    } else {
        complex::exp(y * complex::log(x))
    }
}

/// An order must hold of both parts.
pub(crate) fn compare(op: BinaryOp, x: Complex, y: Complex) -> bool {
    if op == BinaryOp::NotEqual {
        x != y
    } else {
        op.holds(x.re.partial_cmp(&y.re)) && op.holds(x.im.partial_cmp(&y.im))
    }
}

/// `apply` on each pair of elements. The shorter side is padded with its last.
fn zip<T: Copy, U>(xs: &[T], ys: &[T], mut apply: impl FnMut(T, T) -> U) -> Vec<U> {
    let common = xs.len().min(ys.len());
    let (last_x, last_y) = (xs[xs.len() - 1], ys[ys.len() - 1]);
    let mut results = Vec::with_capacity(xs.len().max(ys.len()));
    results.extend(xs.iter().zip(ys).map(|(&x, &y)| apply(x, y)));
    results.extend(xs[common..].iter().map(|&x| apply(x, last_y)));
    results.extend(ys[common..].iter().map(|&y| apply(last_x, y)));
    results
}

fn try_zip(xs: &[f64], ys: &[f64], apply: impl Fn(f64, f64) -> Result<f64>) -> Result<Vec<f64>> {
    let mut fault = None;
    let results = zip(xs, ys, |x, y| {
        if fault.is_some() {
            0.0
        } else {
            apply(x, y).map_err(|error| fault = Some(error)).unwrap_or_default()
        }
    });
    fault.map_or(Ok(results), Err)
}

/// The dimensions, the unit and the scale of an operator's result, with the numbers of its longer operand.
pub(crate) fn outline(cx: &Context, op: BinaryOp, left: &Vector, right: &Vector) -> Vector {
    let len = left.len().max(right.len());
    let full = || [left, right].into_iter().filter(|side| side.len() == len);
    let plots = Plots::of(cx.scope);
    let plot_scale_len = plots.scale(plots.workspace.current).map(|(_, scale)| lookup::len(&scale));
    let has_scale =
        |side: &&Vector| side.scale.as_ref().map(|scale| scale.numbers.len()).or(plot_scale_len) == Some(len);
    let shaped = full().rev().max_by_key(|side| side.dims.len()).unwrap_or(left);
    Vector {
        unit: unit(op, left.unit, right.unit),
        scale: full().find(has_scale).and_then(|side| side.scale.clone()),
        ..shaped.clone()
    }
}

fn unit(op: BinaryOp, left: Unit, right: Unit) -> Unit {
    use BinaryOp::*;
    match op {
        Multiply => left.times(right),
        Divide | Remainder => left.over(right),
        Add | Subtract | Pair if right == Unit::NONE => left,
        Add | Subtract if left == right => left,
        Pair => right,
        _ => Unit::NONE,
    }
}
