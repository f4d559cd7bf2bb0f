//! Lossless conversion of a value to a higher type.

use std::sync::Arc;

use deferent_core::{Array, Context, Elements, Error, Item, Matrix, Record, Result, Value, with_stack};

use crate::print;
use crate::type_of::{element_type, type_of};
use crate::types::{Fields, Type, TypeValue};
use crate::values::{
    Quantity, Reference, STEPS_PER_ELEMENT, Special, Union, bare, empty_array, nil_of, try_collect,
};

/// A plain number as a wider one, which the caller knows to be lossless.
#[inline]
pub(crate) fn widen(value: &Value, to: Item) -> Option<Value> {
    Some(match to {
        Item::Short => Value::Short(value.to_integer()? as i16),
        Item::Int => Value::Int(value.to_integer()? as i32),
        Item::Long => Value::Long(value.to_integer()?),
        Item::Float => Value::Float(value.to_real()? as f32),
        Item::Double => Value::Double(value.to_real()?),
        Item::Complex => Value::Complex(value.to_complex()?),
        Item::Any | Item::Bool | Item::Byte | Item::Text => return None,
    })
}

/// The value in a type that is at or above its own.
pub fn convert(cx: &mut Context, value: Value, to: &Type) -> Result<Value> {
    if let (Some(reference), Type::Object(class)) = (value.downcast::<Reference>(), to) {
        return reference.cast(class.clone());
    }
    let from = type_of(&value);
    cx.pay_for_work()?;
    if from == *to || *to == Type::General {
        return Ok(value);
    }
    if !from.is_below(to)
        && from != Type::Nil
        && !matches!((&from, to), (Type::Function(_), Type::Function(_)))
    {
        let error = Error::wrong_type(format!("cannot convert {from} to {to} without loss"));
        let rounds = from.is_below(&Type::Double) && matches!(to, Type::Int | Type::Long);
        return Err(if rounds {
            error.with_help("`roundToInt(x)` gives an int, and `round(x)` a long")
        } else {
            error
        });
    }
    let converted = with_stack(|| convert_upwards(cx, value, to))?;
    cx.admit(converted)
}

fn convert_upwards(cx: &mut Context, value: Value, to: &Type) -> Result<Value> {
    Ok(match (&value, Special::of(&value), to) {
        (.., Type::Scalar | Type::AnyMatrix | Type::Fixed(None) | Type::Function(_))
        | (_, Some(Special::Type(_)), _) => value,
        (Value::Array(array), _, Type::Array(element, _)) => convert_array(cx, array, element)?.into(),
        (.., Type::Array(element, _)) => {
            let only = convert(cx, value, element)?;
            let own = type_of(&only);
            array_of_one(only, &own).into()
        }
        (Value::Nil, ..) | (_, Some(Special::Nil(_)), _) => nil_of(to),
        (.., Type::Text) => print::charged(cx, &value)?.into(),
        (Value::Matrix(matrix), _, Type::Matrix(cell)) => {
            Matrix::new(matrix.rows(), matrix.columns(), Arc::new(convert_array(cx, matrix.cells(), cell)?))
                .into()
        }
        (.., Type::Matrix(cell)) => {
            let only = bare(convert(cx, value, cell)?);
            Matrix::new(1, 1, Arc::new(array_of_one(only, cell))).into()
        }
        (Value::Record(record), _, Type::Record(fields)) => convert_record(cx, record, fields)?.into(),
        (_, Some(Special::Union(union)), Type::Union(fields)) => {
            Union::of(union.label.clone(), convert_field(cx, &union.label, &union.value, fields)?)
        }
        (_, Some(Special::Fixed(fixed)), Type::Fixed(Some(precision))) => {
            fixed.rounded_to(cx, *precision)?.into()
        }
        (_, Some(Special::Quantity(quantity)), _) => {
            Quantity::of(convert(cx, quantity.number.clone(), to)?, quantity.unit.clone())
        }
        (_, Some(Special::Smooth(smooth)), _) => convert(cx, smooth.value().into(), to)?,
        _ => widen(&value, to.item()).unwrap_or(value),
    })
}

fn array_of_one(only: Value, ty: &Type) -> Array {
    let elements = Elements::from_iter([only]);
    let sample = (elements.item() == Item::Any).then(|| ty.sample());
    Array::new(elements).with_sample(sample)
}

/// The array with each element converted to `to`.
pub(crate) fn convert_array(cx: &mut Context, array: &Array, to: &Type) -> Result<Array> {
    if array.is_empty() {
        return Ok(empty_array(to));
    }
    let item = to.item();
    let is_widening = array.item() != Item::Any
        && !matches!(item, Item::Any | Item::Text)
        && element_type(array).is_below(to);
    cx.reserve::<u8>(array.len().saturating_mul(if item == Item::Complex { 16 } else { 8 }))?;
    let elements: Elements = if is_widening {
        cx.charge(array.len().saturating_mul(STEPS_PER_ELEMENT))?;
        array.iter().map(|value| widen(&value, item).unwrap_or(value)).collect()
    } else {
        try_collect(cx, array.iter(), |cx, value| convert(cx, value, to))?
    };
    let sample = (elements.item() != item || item == Item::Any).then(|| to.sample());
    Ok(Array::new(elements).with_sample(sample))
}

/// Fields that the type lacks are kept as they are.
fn convert_record(cx: &mut Context, record: &Record, fields: &Fields) -> Result<Record> {
    let values = record
        .fields()
        .map(|(label, value)| convert_field(cx, label, value, fields))
        .collect::<Result<_>>()?;
    Ok(record.with_values(values))
}

fn convert_field(cx: &mut Context, label: &str, value: &Value, fields: &Fields) -> Result<Value> {
    convert(cx, value.clone(), fields.get(label).unwrap_or(&Type::General))
}

/// The branch that `?:` took, in a type that also holds `skipped`.
#[inline]
pub(crate) fn reconcile(cx: &mut Context, taken: Value, skipped: &Value) -> Result<Value> {
    let is_plainly_unchanged = match (&taken, skipped.downcast::<TypeValue>().map(|sample| &sample.ty)) {
        (Value::Text(_), Some(Type::Text)) | (_, Some(Type::General)) => taken.item() != Item::Any,
        (Value::Array(array), Some(Type::Array(element, _))) => element_type(array) == **element,
        _ => taken.is_inline() && std::mem::discriminant(&taken) == std::mem::discriminant(skipped),
    };
    if is_plainly_unchanged {
        return Ok(taken);
    }
    let (own, other) = (type_of(&taken), type_of(skipped));
    let joined = own.join(&other);
    let is_unchanged = matches!((&own, &joined), (Type::Array(a, _), Type::Array(b, _)) if a == b);
    if is_unchanged { Ok(taken) } else { convert(cx, taken, &joined) }
}
