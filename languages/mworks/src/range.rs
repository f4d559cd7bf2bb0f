//! Ranges, which spread out into the list or the call around them.

use deferent_core::{Array, Context, Elements, Error, Extent, Object, Result, Value};

use crate::convert::{describe, integer};

/// Values on their way into a list or a call.
#[derive(Debug)]
struct Spread(Array);

impl Object for Spread {
    fn extent(&self) -> Extent {
        self.0.extent()
    }
}

/// Several items as one value, which spreads as a range does.
pub(crate) fn bundle(cx: &Context, items: &mut [Value]) -> Result<Value> {
    Ok(Value::object(Spread(Array::new(spread(cx, items)?))))
}

/// The items, with each range's values in its place.
pub(crate) fn spread(cx: &Context, items: &mut [Value]) -> Result<Elements> {
    cx.reserve::<Value>(items.iter().filter_map(Value::downcast::<Spread>).map(|range| range.0.len()).sum())?;
    let mut all = Elements::default();
    for item in items {
        match item.downcast::<Spread>() {
            Some(range) => all.extend(&range.0),
            None => all.push(item.take()),
        }
    }
    Ok(all)
}

/// `start:stop` or `start:stop:step`
pub(crate) fn range(cx: &Context, parts: &[Value]) -> Result<Value> {
    let part = |position: usize| {
        let Some(value) = parts.get(position) else { return Ok(1) };
        let error =
            || Error::wrong_type(format!("a range is made of integers, but this has {}", describe(value)));
        integer(value).map(i128::from).ok_or_else(|| {
            error().with_help("`/`, `floor` and `round` give floats; `(int)x` makes an integer")
        })
    };
    let (start, stop, step) = (part(0)?, part(1)?, part(2)?);
    if step <= 0 {
        return Err(Error::bad_value(format!("the step of a range must be positive, but is {step}"))
            .with_help("the ends give the direction"));
    }
    let len = (stop - start).abs() / step + 1;
    cx.reserve::<i64>(len.try_into().unwrap_or(usize::MAX))?;
    let values = (0..len).map(|k| (start + k * step * (stop - start).signum()) as i64).collect();
    Ok(Value::object(Spread(Array::new(Elements::Long(values)))))
}
