//! What is decided as a text runs: the class of a value, and the function or method that a symbol names.
//!
//! Functions and methods are reached through the language. They lie above this module, since an `expr` object runs texts.

use deferent_core::{Builtin, Context, Error, ErrorKind, Result, Value, excerpt};

use crate::atom::{refusal, symbol};
use crate::object::{Class, Mutable, Table, is_object};
use crate::tuple;

pub(crate) fn class_of(value: &Value) -> Option<&'static Class> {
    match value {
        Value::Array(_) => Some(&tuple::CLASS),
        _ => value.downcast::<Mutable>().map(|object| object.class),
    }
}

pub(crate) fn required_class(value: &Value) -> Result<&'static Class> {
    class_of(value).ok_or_else(|| refusal("an object", value))
}

pub(crate) fn table_of(cx: &mut Context, object: &Value) -> Result<Table> {
    (required_class(object)?.table)(cx, object)
}

/// The meaning of these values in parentheses, which the first decides.
pub(crate) fn dispatch(cx: &mut Context, mut values: Vec<Value>) -> Result<Value> {
    match &mut values[..] {
        [] => Err(Error::bad_value("there is no value in these parentheses")),
        [Value::Text(name), arguments @ ..] => match cx.scope.function(name) {
            Some(of_host) => cx.language.call(cx, &of_host, arguments),
            None => call_builtin(cx, name, arguments),
        },
        [only] => Ok(only.take()),
        [first, ..] if !is_object(first) => {
            Err(refusal("a function or an object", first).with_help("an operator needs a space on each side"))
        }
        _ => {
            let name = values.remove(1);
            send(cx, symbol(&name).map_err(|_| refusal("the name of a method", &name))?, &mut values)
        }
    }
}

pub(crate) fn call_builtin(cx: &mut Context, name: &str, arguments: &mut [Value]) -> Result<Value> {
    let function = cx.language.library().get(name);
    let function = function.ok_or_else(|| cx.unknown_name(name, true, std::iter::empty()))?;
    cx.language.call(cx, function, arguments)
}

/// Calls a method. `values` are the receiver and then the arguments.
pub(crate) fn send(cx: &mut Context, name: &str, values: &mut [Value]) -> Result<Value> {
    let class = required_class(&values[0])?;
    let method = find_method(cx, class, name).ok_or_else(|| {
        Error::new(ErrorKind::Name, format!("{} has no method `{}`", class.name, excerpt(name)))
            .suggesting(name, methods_of(cx, class).map(|(name, _)| name))
    })?;
    method.run(cx, &method.overloads()[0], values)
}

pub(crate) fn find_method(cx: &Context, class: &Class, name: &str) -> Option<&'static Builtin> {
    let methods = cx.language.methods()?;
    class.families.iter().find_map(|family| methods.get(&format!("{family}.{name}"))).map(|method| &**method)
}

/// Each method with its name. Of two with one name, the first hides the second.
pub(crate) fn methods_of(
    cx: &Context,
    class: &'static Class,
) -> impl Iterator<Item = (&'static str, &'static Builtin)> + use<> {
    let library = cx.language.methods();
    class.families.iter().flat_map(move |family| {
        let all = library.into_iter().flat_map(|library| library.iter());
        all.filter_map(move |method| {
            Some((method.name().strip_prefix(family)?.strip_prefix('.')?, &**method))
        })
    })
}
