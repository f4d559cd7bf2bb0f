//! Sizes, types and formatting.

use deferent_core::{Context, Error, Item, Kind, Library, Value};

use crate::convert::{describe, stand_in, type_name};
use crate::{Dictionary, format};

pub(super) fn declare(library: &mut Library) {
    library
        .declare("size", "The bytes of a string, or the items of a list or a dictionary.")
        .example("size([1:5])", "5")
        .with(size)
        .cheap();
    library
        .declare("type", "The name of a value's type.")
        .example("type(4 / 2)", "float")
        .with(|value: Value| type_name(&value).to_owned())
        .cheap();
    library
        .declare("format", "A string with its `%` directives replaced by the other arguments.")
        .example("format('%03d: %.1f%%', 7, 99.54)", "007: 99.5%")
        .add(super::variadic(Kind::One(Item::Text), |cx, template, values| {
            format::format(cx, template, values).map(Value::from)
        }));
}

fn size(cx: &mut Context, value: Value) -> i64 {
    let size = match (&value, value.downcast::<Dictionary>()) {
        (Value::Text(text), _) => text.len(),
        (Value::Array(list), _) => list.len(),
        (_, Some(dictionary)) => dictionary.iter().len(),
        _ => stand_in(cx, Error::wrong_type(format!("{} has no size, and gives 0", describe(&value))), 0),
    };
    size as i64
}
