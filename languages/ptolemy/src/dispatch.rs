//! Calls of functions and methods: choose an overload, or else lift the call over arrays or matrices.

use std::sync::Arc;

use deferent_core::{
    Array, Builtin, Context, Error, Item, Kind, Matrix, Overload, Result, Value, with_stack,
};
use smallvec::SmallVec;

use crate::containers::{array_of, matrix_of};
use crate::convert::{convert, convert_array, widen};
use crate::infer::call_type;
use crate::ops::shape;
use crate::overloads::{
    OTHER, QUANTITY, Role, choose, item_of_type, kind_of_type, no_fit, type_of_kind, unknown_method,
};
use crate::type_of::{element_type, type_of};
use crate::types::{Type, TypeValue};
use crate::values::{Quantity, bare, empty_array, is_missing, member, nil_of, try_collect};

type Values = SmallVec<[Value; 4]>;

pub(crate) fn call(
    cx: &mut Context,
    builtin: &Builtin,
    role: Role,
    arguments: &mut [Value],
) -> Result<Value> {
    let fitting = || choose(builtin, role, &arguments.iter().map(kind_of).collect::<SmallVec<[Kind; 4]>>());
    if let Some(overload) = key(arguments).map_or_else(fitting, |key| builtin.recall_or(key, fitting)) {
        return run(cx, builtin, overload, arguments);
    }
    if arguments.iter().any(|argument| matches!(argument, Value::Array(_))) {
        return Ok(with_stack(|| lift_over_arrays(cx, builtin, role, arguments))?.into());
    }
    if arguments.iter().any(|argument| matches!(argument, Value::Matrix(_))) {
        return Ok(lift_over_matrices(cx, builtin, role, arguments)?.into());
    }
    Err(no_fit(cx.language, builtin, role, &arguments.iter().map(type_of).collect::<Vec<_>>()))
}

#[inline]
fn kind_of(value: &Value) -> Kind {
    match value {
        Value::Array(array) => Kind::Array(item_of_type(&element_type(array))),
        Value::Matrix(matrix) => Kind::Matrix(matrix.cells().item()),
        Value::Record(_) => Kind::Record,
        Value::Function(_) => Kind::Function,
        Value::Object(_) if matches!(value.downcast(), Some(Quantity { number: Value::Double(_), .. })) => {
            QUANTITY
        }
        Value::Object(_) if value.downcast::<TypeValue>().is_some() => OTHER,
        Value::Nil | Value::Object(_) => kind_of_type(&type_of(value)),
        _ => Kind::One(value.item()),
    }
}

/// A number that stands for the kinds of a few plain arguments.
#[inline]
fn key(arguments: &[Value]) -> Option<u32> {
    let code = |value: &Value| match value {
        Value::Array(array) if array.sample().is_none() => Some(32 + array.item() as u32),
        Value::Record(_) => Some(16),
        Value::Function(_) => Some(17),
        Value::Nil | Value::Array(_) | Value::Matrix(_) | Value::Object(_) => None,
        _ => Some(value.item() as u32),
    };
    arguments
        .iter()
        .try_fold(Some(1).filter(|_| arguments.len() <= 5)?, |key, value| Some(key << 6 | code(value)?))
}

/// `values` are the receiver and the arguments. A record's field hides a method of the same name.
pub(crate) fn call_method(
    cx: &mut Context,
    name: &str,
    builtin: Option<&Builtin>,
    values: &mut [Value],
) -> Result<Value> {
    if let [Value::Record(record)] = values
        && let Some(field) = record.get(name)
    {
        return Ok(field.clone());
    }
    if let Some(result) = member(cx, &values[0], name, &values[1..]) {
        return result;
    }
    match builtin {
        Some(builtin) => call(cx, builtin, Role::Method, values),
        None => Err(unknown_method(cx.language, name, &type_of(&values[0]))),
    }
}

fn run(cx: &mut Context, builtin: &Builtin, overload: &Overload, arguments: &mut [Value]) -> Result<Value> {
    for (argument, &parameter) in arguments.iter_mut().zip(overload.parameters.iter()) {
        let is_exact = matches!(parameter, Kind::One(item) if item == Item::Any || item == argument.item());
        if !is_exact {
            let Some(converted) = pass(cx, argument.take(), parameter)? else {
                return Ok(nil_of(&type_of_kind(overload.result)));
            };
            *argument = converted;
        }
    }
    builtin.run(cx, overload, arguments)
}

/// Converts an argument to the parameter that it fits. `None` if a nil stands where a number is needed.
fn pass(cx: &mut Context, argument: Value, parameter: Kind) -> Result<Option<Value>> {
    Ok(Some(match (argument, parameter) {
        (argument, Kind::One(_) | Kind::Array(_) | Kind::Matrix(_)) if is_missing(&argument) => {
            return Ok(None);
        }
        (argument, Kind::One(item)) => {
            let argument = bare(argument);
            widen(&argument, item).unwrap_or(argument)
        }
        (argument @ Value::Array(_), Kind::Array(Item::Any))
        | (argument @ Value::Matrix(_), Kind::Matrix(Item::Any)) => argument,
        (Value::Array(array), Kind::Array(item)) => return Ok(pass_array(cx, array, item)?.map(Value::Array)),
        (argument, Kind::Matrix(Item::Any)) => {
            let cell = type_of(&argument).join(&Type::Int);
            let only = if cell == Type::Scalar { argument } else { convert(cx, argument, &cell)? };
            matrix_of(cx, 1, 1, [only].into_iter().collect())?.into()
        }
        (argument, Kind::Array(_) | Kind::Matrix(_)) => {
            convert(cx, bare(argument), &type_of_kind(parameter))?
        }
        (argument, Kind::Record | Kind::Function | Kind::Rest | Kind::Named(_)) => argument,
    }))
}

fn pass_array(cx: &mut Context, array: Arc<Array>, item: Item) -> Result<Option<Arc<Array>>> {
    let plain = match array.item() {
        stored if stored == item => return Ok(Some(array)),
        Item::Any if array.iter().any(|element| is_missing(&element)) => return Ok(None),
        Item::Any => Arc::new(Array::new(array.iter().map(bare).collect())),
        _ => array,
    };
    Ok(Some(Arc::new(convert_array(cx, &plain, &item.into())?)))
}

fn lift_over_arrays(cx: &mut Context, builtin: &Builtin, role: Role, arguments: &[Value]) -> Result<Array> {
    let lengths = arguments
        .iter()
        .filter_map(|argument| if let Value::Array(array) = argument { Some(array.len()) } else { None });
    let len = all_alike(lengths, |a, b| {
        format!("`{}` needs arrays of one length, but has {a} and {b}", builtin.name())
    })?;
    if len == 0 {
        let element = |argument: &Value| {
            if let Value::Array(array) = argument { element_type(array) } else { type_of(argument) }
        };
        return Ok(empty_array(&call_type(
            cx.language,
            builtin,
            role,
            &arguments.iter().map(element).collect::<Vec<_>>(),
        )?));
    }
    let elements = call_on_each(cx, builtin, role, arguments, len, |argument| {
        if let Value::Array(array) = argument { Some(array) } else { None }
    })?;
    array_of(cx, elements)
}

fn lift_over_matrices(
    cx: &mut Context,
    builtin: &Builtin,
    role: Role,
    arguments: &[Value],
) -> Result<Matrix> {
    let matrices = arguments
        .iter()
        .filter_map(|argument| if let Value::Matrix(matrix) = argument { Some(matrix) } else { None });
    all_alike(matrices.clone().map(|matrix| shape(matrix)), |a, b| {
        format!("`{}` needs matrices of one shape, but has {a} and {b}", builtin.name())
    })?;
    let (rows, columns) = matrices.map(|matrix| matrix.shape()).next().unwrap_or_default();
    let cells = call_on_each(cx, builtin, role, arguments, rows * columns, |argument| {
        if let Value::Matrix(matrix) = argument { Some(matrix.cells()) } else { None }
    })?;
    matrix_of(cx, rows, columns, cells)
}

fn all_alike<T: PartialEq + Default>(
    mut sizes: impl Iterator<Item = T>,
    complaint: impl Fn(&T, &T) -> String,
) -> Result<T> {
    let first = sizes.next().unwrap_or_default();
    sizes
        .find(|size| *size != first)
        .map(|other| Error::bad_value(complaint(&first, &other)))
        .map_or(Ok(first), Err)
}

/// Calls once for each position in the arguments that have `parts`. The others are passed whole each time.
fn call_on_each(
    cx: &mut Context,
    builtin: &Builtin,
    role: Role,
    arguments: &[Value],
    len: usize,
    parts: fn(&Value) -> Option<&Arc<Array>>,
) -> Result<deferent_core::Elements> {
    const STEPS_PER_CALL: usize = 4;
    cx.charge(len.saturating_mul(STEPS_PER_CALL))?;
    try_collect(cx, 0..len, |cx, position| {
        let at_position = |argument| {
            parts(argument).and_then(|parts| parts.get(position)).unwrap_or_else(|| Value::clone(argument))
        };
        let result = call(cx, builtin, role, &mut arguments.iter().map(at_position).collect::<Values>())?;
        cx.admit(result)
    })
}
