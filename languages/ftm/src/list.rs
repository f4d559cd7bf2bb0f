//! What terms and texts give.
//!
//! A term may give no value, which is `Value::Nil`, or several, which are a [`List`]. Neither is ever stored or passed on.

use deferent_core::{Array, Context, Error, Extent, Object, Result, Value};

/// Two values or more.
pub(crate) type List = Several<false>;

/// What a text gives when it outputs several messages.
pub(crate) type Messages = Several<true>;

#[derive(Debug)]
pub(crate) struct Several<const ARE_MESSAGES: bool>(pub Array);

impl<const ARE_MESSAGES: bool> Several<ARE_MESSAGES> {
    pub fn of(parts: Vec<Value>) -> Value {
        Value::object(Self(Array::new(parts.into_iter().collect())))
    }
}

impl<const ARE_MESSAGES: bool> Object for Several<ARE_MESSAGES> {
    fn extent(&self) -> Extent {
        self.0.extent()
    }

    fn to_plain(&self) -> Option<Value> {
        Some(self.0.clone().into())
    }

    fn output_size(&self) -> usize {
        self.0.output_size()
    }
}

/// The result of a term that gives these values.
pub(crate) fn list(mut values: Vec<Value>) -> Value {
    if values.len() > 1 { List::of(values) } else { values.pop().unwrap_or_default() }
}

/// The values that some terms gave, one after another.
pub(crate) fn splice(cx: &mut Context, results: &[Value]) -> Result<Vec<Value>> {
    let mut values = Vec::with_capacity(results.len());
    for result in results {
        match result.downcast::<List>() {
            Some(Several(several)) => {
                cx.reserve::<Value>(values.len() + several.len()).and_then(|()| cx.charge(several.len()))?;
                values.extend(several.iter());
            }
            None if matches!(result, Value::Nil) => {}
            None => values.push(result.clone()),
        }
    }
    Ok(values)
}

/// Refuses no value, and several.
pub(crate) fn single(result: Value) -> Result<Value> {
    match result.downcast::<List>() {
        Some(Several(several)) => {
            Err(Error::bad_value(format!("one value is needed here, but there are {}", several.len())))
        }
        None if matches!(result, Value::Nil) => {
            Err(Error::bad_value("one value is needed here, but there is none"))
        }
        None => Ok(result),
    }
}

/// The messages in a text's result, each as its values.
pub fn messages(result: &Value) -> Vec<Vec<Value>> {
    let values = |message: &Value| {
        message.downcast::<List>().map_or_else(|| vec![message.clone()], |list| list.0.iter().collect())
    };
    match result.downcast::<Messages>() {
        Some(Several(several)) => several.iter().map(|message| values(&message)).collect(),
        None if matches!(result, Value::Nil) => Vec::new(),
        None => vec![values(result)],
    }
}
