//! Makes arrays and matrices, whose elements are converted to the lowest type that holds them all.

use std::borrow::Cow;
use std::sync::Arc;

use deferent_core::{Array, Context, Elements, Error, Item, Matrix, Result, Value};

use crate::convert::convert;
use crate::type_of::{element_type, has_type, type_of};
use crate::types::Type;
use crate::values::{Fixed, bare, empty_array, is_missing, try_collect};

pub(crate) fn array_of(cx: &mut Context, elements: Elements) -> Result<Array> {
    let Elements::Boxed(values) = elements else { return Ok(Array::new(elements)) };
    let Some(first) = values.first() else { return Ok(empty_array(&Type::Nil)) };
    values
        .iter()
        .filter(|value| matches!(value, Value::Record(_)))
        .try_for_each(|record| cx.charge_for_reading(record))?;
    let (mut ty, mut is_uniform) = (type_of(first), true);
    for value in &values[1..] {
        if !has_type(value, &ty) {
            (ty, is_uniform) = (ty.joined_with(&type_of(value)), false);
        }
        cx.pay_for_work()?;
    }
    let elements = if is_uniform && !first.is_inline() {
        Elements::Boxed(values)
    } else {
        try_collect(cx, values, |cx, value| convert(cx, value, &ty))?
    };
    let sample = (elements.item() == Item::Any).then(|| ty.sample());
    Ok(Array::new(elements).with_sample(sample))
}

/// The elements of both. If nothing else holds `first` and its type will do, it grows in place.
pub(crate) fn append(cx: &mut Context, mut first: Arc<Array>, second: &Array) -> Result<Arc<Array>> {
    let (own, other) = (element_type(&first), element_type(second));
    cx.reserve::<u8>(second.bytes() + if Arc::strong_count(&first) > 1 { first.bytes() } else { 0 })?;
    if second.is_empty() && other.is_below(&own) {
        return Ok(first);
    }
    let joined = own.join(&other);

    if joined == own && !first.is_empty() {
        let more = if other == own {
            Cow::Borrowed(second.elements())
        } else {
            Cow::Owned(try_collect(cx, second.iter(), |cx, value| convert(cx, value, &own))?)
        };
        let grown = Arc::make_mut(&mut first);
        grown.extend(&more);
        if grown.item() == Item::Any && grown.sample().is_none() {
            *grown = grown.clone().with_sample(Some(own.sample()));
        }
        return Ok(first);
    }
    let elements =
        try_collect(cx, first.iter().chain(second.iter()), |cx, value| convert(cx, value, &joined))?;
    Ok(Arc::new(if elements.is_empty() { empty_array(&joined) } else { array_of(cx, elements)? }))
}

/// A matrix of `cells`, which lose their units.
pub(crate) fn matrix_of(cx: &mut Context, rows: usize, columns: usize, cells: Elements) -> Result<Matrix> {
    let cells = match cells {
        Elements::Boxed(values) if values.iter().any(is_missing) => {
            return Err(Error::bad_value("a matrix cannot hold nil"));
        }
        // Unlike an array, a matrix lets each fixed-point number keep its own precision.
        Elements::Boxed(values) if values.iter().all(|value| value.downcast::<Fixed>().is_some()) => {
            Array::new(Elements::Boxed(values)).with_sample(Some(Type::Fixed(None).sample()))
        }
        Elements::Boxed(values) => array_of(cx, values.into_iter().map(bare).collect())?,
        unboxed => Array::new(unboxed),
    };
    let cell = element_type(&cells);
    if Type::matrix(cell.clone()) == Type::AnyMatrix {
        let message = match cell {
            Type::Scalar | Type::General => "the elements of this matrix have no type in common".to_owned(),
            _ => format!("a matrix cannot hold {cell}"),
        };
        return Err(Error::wrong_type(message).with_help("a matrix holds boolean, int, long, double, complex or fixedpoint; an array `{a, b}` holds anything"));
    }
    Ok(Matrix::new(rows, columns, Arc::new(cells)))
}

/// The cells as an array, which shares them unless fixed-point numbers need a common precision.
pub(crate) fn to_array(cx: &mut Context, matrix: Arc<Matrix>) -> Result<Arc<Array>> {
    match matrix.cells() {
        cells if cells.item() == Item::Any => array_of(cx, cells.elements().clone()).map(Arc::new),
        cells => Ok(cells.clone()),
    }
}
