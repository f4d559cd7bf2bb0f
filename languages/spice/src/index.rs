//! Reading and writing parts of a vector.

use std::sync::Arc;

use deferent_core::{Complex, Context, Element, Error, Form, Result, Value, counted};

use crate::scale;
use crate::vector::{MOST_DIMENSIONS, Scale, Vector};

/// The two kinds of bracket. The operands are the vector and the index.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Brackets {
    /// `x[i]` and `x[lo,hi]`
    Position,
    /// `x[[s]]` and `x[[lo,hi]]`
    Scale,
}

impl Form for Brackets {
    fn apply(&self, cx: &mut Context, operands: &mut [Value]) -> Result<Value> {
        let (x, index) = (Vector::of(&operands[0]), Vector::of(&operands[1]));
        let Complex { re: from, im: to } = only(&index)?;
        match (self, index.is_complex()) {
            (Self::Position, false) => item(cx, &x, from),
            (Self::Position, true) => range(cx, &x, from, to),
            (Self::Scale, is_range) => by_scale(cx, &x, from, if is_range { to } else { from }),
        }
        .map(Value::from)
    }
}

fn only(index: &Vector) -> Result<Complex> {
    match index.first() {
        _ if index.len() > 1 => {
            Err(Error::bad_value(format!("an index must be one number, but this has {}", index.len())))
        }
        number if number.is_nan() => Err(Error::bad_value("an index cannot be NaN")),
        number => Ok(number),
    }
}

/// The number of items in the first dimension, and the length of each.
fn items(x: &Vector) -> (usize, usize) {
    let count = x.dims.first().copied().unwrap_or(x.len());
    (count, x.len() / count)
}

fn warn_outside(cx: &mut Context, index: f64, count: usize, outcome: &str) {
    cx.warn(Error::bad_value(format!("index {} is outside 0 to {}, so {outcome}", index.trunc(), count - 1)));
}

fn clamp(cx: &mut Context, index: f64, count: usize) -> usize {
    let clamped = (index as usize).min(count - 1);
    if clamped as f64 != index.trunc() {
        warn_outside(cx, index, count, &format!("{clamped} is used"));
    }
    clamped
}

fn item(cx: &mut Context, x: &Vector, index: f64) -> Result<Vector> {
    let (count, size) = items(x);
    let dims = if x.dims.len() > 2 { x.dims[1..].to_vec() } else { Vec::new() };
    if index as usize >= count {
        warn_outside(cx, index, count, "the result is zero");
        let zeros = if x.is_complex() {
            Vector::new(vec![Complex::ZERO; size])
        } else {
            Vector::new(vec![0.0; size])
        };
        return Ok(Vector { dims, unit: x.unit, ..zeros });
    }
    let start = clamp(cx, index, count) * size;
    let scale = if size > 1 { scale::fitting(cx, x)? } else { None };
    Ok(Vector { dims, ..pick(x, scale, start..start + size) })
}

fn range(cx: &mut Context, x: &Vector, from: f64, to: f64) -> Result<Vector> {
    let (count, size) = items(x);
    let (from, to) = (clamp(cx, from, count), clamp(cx, to, count));
    let mut dims = x.dims.clone();
    dims.iter_mut().take(1).for_each(|first| *first = from.abs_diff(to) + 1);
    let starts =
        (0..=from.abs_diff(to)).map(|step| size * if from <= to { from + step } else { from - step });
    Ok(Vector { dims, ..pick(x, scale::fitting(cx, x)?, starts.flat_map(|start| start..start + size)) })
}

fn by_scale(cx: &mut Context, x: &Vector, from: f64, to: f64) -> Result<Vector> {
    let scale = scale::any(cx, x)?
        .ok_or_else(|| Error::bad_value("`[[ ]]` needs a scale, and this vector has none"))?;
    let (points, wanted) = (scale.points(), from.min(to)..=from.max(to));
    cx.charge(points.len())?;
    let mut positions: Vec<usize> =
        (0..points.len().min(x.len())).filter(|&k| wanted.contains(&points[k])).collect();
    if to < from {
        positions.reverse();
    }
    if positions.is_empty() {
        let place = if from == to {
            format!("is exactly {from:e}")
        } else {
            format!("lies between {from:e} and {to:e}")
        };
        let help = format!("it runs from {:e} to {:e}", points[0], points[points.len() - 1]);
        return Err(
            Error::bad_value(format!("no point of the scale `{}` {place}", scale.name)).with_help(help)
        );
    }
    Ok(pick(x, Some(scale.clone()), positions.iter().copied()))
}

/// The elements at `positions` and the matching points of `scale`, in one dimension.
fn pick(x: &Vector, scale: Option<Arc<Scale>>, positions: impl Iterator<Item = usize> + Clone) -> Vector {
    let slice = |scale: Arc<Scale>| {
        Arc::new(Scale {
            name: scale.name.clone(),
            unit: scale.unit,
            numbers: Arc::new(scale.numbers.pick(positions.clone())),
        })
    };
    Vector {
        scale: scale.map(slice),
        numbers: Arc::new(x.numbers.pick(positions)),
        dims: Vec::new(),
        unit: x.unit,
    }
}

/// What `let name[i][j] = value` makes of the vector `old`, if there is one.
pub(crate) fn assign(
    cx: &mut Context,
    old: Option<&Vector>,
    indices: &[Vector],
    value: &Vector,
) -> Result<Vector> {
    let indices: Vec<usize> = indices.iter().map(position).collect::<Result<_>>()?;
    let room = old.map_or(MOST_DIMENSIONS, |old| old.dims.len().max(1));
    if indices.len() > room {
        return Err(Error::bad_value(format!(
            "there are {} indices, for at most {}",
            indices.len(),
            counted(room, "dimension")
        )));
    }
    let dims = match old {
        Some(old) if !old.dims.is_empty() => old.dims.clone(),
        _ => dims_to_hold(&indices, value.len(), old.map_or(0, Vector::len)),
    };
    let len = dims.iter().fold(1_usize, |len, &size| len.saturating_mul(size));
    let is_complex = value.is_complex() || old.is_some_and(Vector::is_complex);
    cx.reserve::<f64>(len.saturating_mul(1 + usize::from(is_complex)))?;
    let start = offset(&dims, &indices, value.len())?;
    let written = if is_complex {
        overwrite(&old.map(Vector::complexes).unwrap_or_default(), len, start, &value.complexes())
    } else {
        overwrite(&old.map(Vector::real_parts).unwrap_or_default(), len, start, &value.real_parts())
    };
    let dims = if dims.len() > 1 { dims } else { Vec::new() };
    Ok(Vector {
        numbers: written.numbers,
        dims,
        unit: old.unwrap_or(value).unit,
        scale: old.and_then(|old| old.scale.clone()),
    })
}

/// Where that assignment starts, if it only replaces real numbers of `old` with others.
pub(crate) fn start_within(old: &Vector, indices: &[Vector], value: &Vector) -> Option<usize> {
    let indices: Vec<usize> = indices.iter().map(position).collect::<Result<_>>().ok()?;
    let flat = [old.len()];
    let dims = if old.dims.is_empty() { &flat[..] } else { &old.dims };
    let is_plain = indices.len() <= dims.len() && !old.is_complex() && !value.is_complex();
    is_plain.then(|| offset(dims, &indices, value.len()).ok())?
}

fn position(index: &Vector) -> Result<usize> {
    let number = only(index)?.re.trunc();
    if number < 0.0 {
        Err(Error::bad_value(format!("cannot write at the negative index {number}")))
    } else {
        Ok(number as usize)
    }
}

fn dims_to_hold(indices: &[usize], written: usize, least_len: usize) -> Vec<usize> {
    let size = |(axis, index): (usize, &usize)| {
        index.saturating_add(if axis + 1 == indices.len() { written } else { 1 }).max(least_len)
    };
    indices.iter().enumerate().map(size).collect()
}

/// Where a write starts. It must stay within the item, or the row, that the indices choose.
fn offset(dims: &[usize], indices: &[usize], written: usize) -> Result<usize> {
    let (mut start, mut stride) = (0, dims.iter().product::<usize>());
    for (&index, &size) in indices.iter().zip(dims) {
        if index >= size {
            return Err(Error::bad_value(format!("index {index} is outside 0 to {}", size - 1)));
        }
        stride /= size;
        start += index * stride;
    }
    let room =
        if indices.len() == dims.len() { dims[dims.len() - 1] - indices[dims.len() - 1] } else { stride };
    if written > room {
        Err(Error::bad_value(format!("the value has {written} elements, and the row has room for {room}")))
    } else {
        Ok(start)
    }
}

fn overwrite<T: Element + Copy + Default>(old: &[T], len: usize, start: usize, value: &[T]) -> Vector {
    let mut numbers = vec![T::default(); len];
    numbers[..old.len()].copy_from_slice(old);
    numbers[start..start + value.len()].copy_from_slice(value);
    Vector::new(numbers)
}
