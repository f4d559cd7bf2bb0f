//! Ranges: `[start:step:end]`.

use deferent_core::{BinaryOp, Context, Elements, Error, Matrix, Result, Value, counted};

use super::make::matrix_of;
use crate::convert::convert;
use crate::print::to_string;
use crate::type_of::type_of;
use crate::types::Type;
use crate::values::{Fixed, bare, try_collect};

/// The matrix that has a row for each three of `parts`.
pub(crate) fn ranges(cx: &mut Context, parts: &[Value]) -> Result<Matrix> {
    let (mut cells, mut columns) = (Elements::default(), None);
    for row in parts.chunks_exact(3) {
        let [start, step, end] = [0, 1, 2].map(|part| bare(row[part].clone()));
        let len = sequence_length(&start, &step, &end)?;
        let first = *columns.get_or_insert(len);
        if len != first {
            return Err(Error::bad_value(format!(
                "a row of this matrix has {}, but the first has {first}",
                counted(len, "element")
            )));
        }
        cx.reserve::<f64>(len.saturating_mul(parts.len() / 3))?;
        let row = sequence(cx, start, &step, len)?;
        if cells.is_empty() { cells = row } else { cells.extend(&row) }
    }
    matrix_of(cx, parts.len() / 3, columns.unwrap_or(0), cells)
}

/// How many elements a range has. No allowance is made for rounding: `[0.0:0.1:0.3]` has three.
pub(crate) fn sequence_length(start: &Value, step: &Value, end: &Value) -> Result<usize> {
    let [start_type, step_type, end_type] = [start, step, end].map(type_of);
    let is_ordered = matches!(
        start_type.join(&step_type).join(&end_type),
        Type::Byte | Type::Short | Type::Int | Type::Long | Type::Float | Type::Double | Type::Fixed(_)
    );
    let real = |value: &Value| {
        value.to_real().or_else(|| value.downcast().map(Fixed::to_f64)).filter(|_| is_ordered)
    };
    let (Some(p), Some(q), Some(r)) = (real(start), real(step), real(end)) else {
        return Err(Error::wrong_type(format!(
            "cannot make a range of {start_type}, {step_type} and {end_type}"
        )));
    };
    if q == 0.0 {
        return Err(Error::bad_value("the step of a range cannot be zero"));
    }
    let steps = match (start.to_integer(), step.to_integer(), end.to_integer()) {
        (Some(p), Some(q), Some(r)) => Some(i128::from(r) - i128::from(p))
            .filter(|span| span.signum() * i128::from(q) >= 0)
            .map(|span| (span / i128::from(q)) as f64),
        _ => Some((r - p) / q).filter(|&steps| steps >= 0.0),
    };
    let never = || {
        Error::bad_value(format!(
            "steps of {} never lead from {} to {}",
            to_string(step),
            to_string(start),
            to_string(end)
        ))
    };
    Ok((steps.ok_or_else(never)? as usize).saturating_add(1))
}

/// `len` values, each made by adding `step` to the one before.
pub(crate) fn sequence(cx: &mut Context, start: Value, step: &Value, len: usize) -> Result<Elements> {
    cx.reserve::<f64>(len)?;
    let ty = type_of(&start).join(&type_of(step));
    let mut next = if matches!(ty, Type::Fixed(_)) { start } else { convert(cx, start, &ty)? };
    if let (&Value::Double(mut x), Some(step)) = (&next, step.to_real()) {
        let mut xs = deferent_core::kernel::zeroed_column(len);
        xs.fill_with(|| {
            let following = x + step;
            std::mem::replace(&mut x, following)
        });
        return Ok(Elements::Double(xs));
    }
    if let (&Value::Int(start), &Value::Int(step)) = (&next, step) {
        return Ok(Elements::Int(
            (0..len).map(|position| start.wrapping_add(step.wrapping_mul(position as i32))).collect(),
        ));
    }
    try_collect(cx, 0..len, |cx, position| {
        if position > 0 {
            next = cx.binary(BinaryOp::Add, next.take(), step.clone())?;
        }
        Ok(next.clone())
    })
}
