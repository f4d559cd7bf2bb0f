//! What users are told about signatures.

use deferent_core::{Builtin, Error, ErrorKind, Item, Kind, Language, Overload, excerpt};

use super::fit::{Role, choose, kind_of_type};
use crate::types::Type;

/// `atan2(double, double) -> double`, or for a method `string.indexOf(string) -> int`.
pub(crate) fn signature(builtin: &Builtin, overload: &Overload, role: Role) -> String {
    let parameters: Vec<String> = overload.parameters.iter().copied().map(kind_name).collect();
    format!("{} -> {}", call_text(builtin, role, &parameters), kind_name(overload.result))
}

fn call_text(builtin: &Builtin, role: Role, arguments: &[String]) -> String {
    match (role, arguments) {
        (Role::Method, [receiver, rest @ ..]) => {
            format!("{receiver}.{}({})", builtin.name(), rest.join(", "))
        }
        _ => format!("{}({})", builtin.name(), arguments.join(", ")),
    }
}

fn kind_name(kind: Kind) -> String {
    let name = |item| if item == Item::Any { "any".to_owned() } else { Type::from(item).to_string() };
    match kind {
        Kind::One(item) => name(item),
        Kind::Array(item) => format!("{{{}}}", name(item)),
        Kind::Matrix(item) => format!("[{}]", name(item)),
        Kind::Record => "record".to_owned(),
        Kind::Function => "function".to_owned(),
        Kind::Rest => "...".to_owned(),
        Kind::Named(name) => name.to_owned(),
    }
}

#[cold]
pub(crate) fn no_fit(language: &dyn Language, builtin: &Builtin, role: Role, arguments: &[Type]) -> Error {
    const MOST_LISTED: usize = 12;
    if role == Role::Method && !has_receiver(builtin, &arguments[0]) {
        return unknown_method(language, builtin.name(), &arguments[0]);
    }
    let names: Vec<String> = arguments.iter().map(Type::to_string).collect();
    let error = Error::wrong_type(format!("there is no `{}`", excerpt(&call_text(builtin, role, &names))));
    let mut lines: Vec<String> = builtin
        .overloads()
        .iter()
        .take(MOST_LISTED)
        .map(|overload| signature(builtin, overload, role))
        .collect();
    if builtin.overloads().len() > MOST_LISTED {
        lines.push(format!("and {} more", builtin.overloads().len() - MOST_LISTED));
    }
    let error = error.with_help(format!("there is:\n{}", lines.join("\n")));
    let as_doubles: Vec<Kind> =
        arguments.iter().map(|ty| kind_of_type(if *ty == Type::Long { &Type::Double } else { ty })).collect();
    match choose(builtin, role, &as_doubles) {
        Some(_) => error.with_help(
            "a long does not convert to double without loss: `toDoubleArray(n)(0)` converts it anyway",
        ),
        None => error,
    }
}

fn has_receiver(method: &Builtin, receiver: &Type) -> bool {
    let with_own_arguments =
        |overload: &Overload| [&[kind_of_type(receiver)], &overload.parameters[1..]].concat();
    method
        .overloads()
        .iter()
        .any(|overload| choose(method, Role::Method, &with_own_arguments(overload)).is_some())
}

#[cold]
pub(crate) fn unknown_method(language: &dyn Language, name: &str, receiver: &Type) -> Error {
    let (noun, fields) = match receiver {
        Type::Record(fields) => ("field or method", fields.keys().map(|label| &**label).collect()),
        _ => ("method", Vec::new()),
    };
    let error = Error::new(
        ErrorKind::Name,
        format!("{} has no {noun} `{}`", excerpt(&receiver.to_string()), excerpt(name)),
    );
    if fields.contains(&name) {
        return Error::wrong_type(format!("the field `{name}` takes no arguments"))
            .with_help(format!("to index or call its value, write `r.{name}()(...)`"));
    }
    if language.library().get(name).is_some() && fields.is_empty() {
        return error.with_help(format!("`{name}` is a function: write `{name}(x)`"));
    }
    let applies = |method: &&std::sync::Arc<Builtin>| {
        has_receiver(method, receiver)
            || receiver.element().is_some_and(|element| has_receiver(method, element))
    };
    let methods = language.methods().into_iter().flat_map(|methods| methods.iter());
    error.suggesting(name, fields.into_iter().chain(methods.filter(applies).map(|method| method.name())))
}
