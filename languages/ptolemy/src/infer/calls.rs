//! The types of calls.

use std::sync::Arc;

use deferent_core::{Builtin, Error, Kind, Language, Result, Value, with_stack};

use super::Fact;
use crate::overloads::{Role, choose, kind_of_type, no_fit, type_of_kind};
use crate::types::{Precision, Type};

/// Works out a result from the arguments of a call that fits an overload.
type Rule = fn(&[Fact]) -> Option<Type>;

/// The built-ins whose signatures say less about the result than their arguments do.
const RULES: &[(Role, &[&str], Rule)] = &[
    (Role::Function, &["cast"], |facts| Some(facts[0].ty())),
    (
        Role::Function,
        &["sort", "sortAscending", "sortDescending", "conjugateTranspose", "transpose", "crop"],
        |facts| Some(facts[0].ty()).filter(|ty| ty.element().is_some()),
    ),
    (Role::Function, &["sum", "max", "min", "trace"], |facts| {
        element(&facts[0]).filter(|_| facts.len() == 1)
    }),
    (Role::Function, &["map"], |facts| Some(Type::array(result(&facts[0])?, None))),
    (Role::Function, &["iterate"], |facts| Some(Type::array(result(&facts[0])?.join(&facts[2].ty()), None))),
    (Role::Function, &["fold"], |facts| result(&facts[0])),
    (Role::Function, &["filter"], |facts| Some(Type::array(element(&facts[1])?, None))),
    (Role::Function, &["repeat"], |facts| Some(Type::array(facts[1].ty(), None))),
    (Role::Function, &["emptyArray"], |facts| Some(Type::array(facts[0].ty(), Some(0)))),
    (Role::Function, &["arrayType"], |facts| {
        Some(Type::array(facts[0].ty(), facts.get(1).and_then(|len| integer(len)?.try_into().ok())))
    }),
    (Role::Function, &["createSequence"], |facts| {
        Some(Type::array(facts[0].ty().join(&facts[1].ty()), None))
    }),
    (Role::Function, &["arrayToMatrix", "diag"], |facts| Some(Type::matrix(element(&facts[0])?))),
    (Role::Function, &["matrixToArray"], as_array),
    (Role::Method, &["toArray", "toArrayColumnMajor"], as_array),
    (Role::Method, &["getElementAt"], |facts| element(&facts[0])),
    (Role::Function, &["merge"], merged),
    (Role::Function, &["fix"], |facts| {
        Some(Type::Fixed(Some(Precision { bits: integer(&facts[1])?, integer_bits: integer(&facts[2])? })))
    }),
    (Role::Function, &["object"], |facts| match facts[0].value()? {
        Value::Text(class) => Some(Type::Object(Some((**class).into()))),
        _ => None,
    }),
];

fn element(fact: &Fact) -> Option<Type> {
    fact.ty().element().cloned()
}

fn integer(fact: &Fact) -> Option<i64> {
    fact.value()?.to_integer()
}

fn result(function: &Fact) -> Option<Type> {
    if let Type::Function(signature) = function.ty() { Some(signature.result.clone()) } else { None }
}

fn as_array(facts: &[Fact]) -> Option<Type> {
    Some(Type::array(element(&facts[0])?, None))
}

fn merged(facts: &[Fact]) -> Option<Type> {
    let (Type::Record(first), Type::Record(second)) = (facts[0].ty(), facts[1].ty()) else { return None };
    Some(Type::Record(Arc::new(
        second.iter().chain(first.iter()).map(|(label, ty)| (label.clone(), ty.clone())).collect(),
    )))
}

pub(crate) fn call_type(
    language: &dyn Language,
    builtin: &Builtin,
    role: Role,
    arguments: &[Type],
) -> Result<Type> {
    builtin_type(language, builtin, role, &arguments.iter().cloned().map(Fact::Typed).collect::<Vec<_>>())
}

/// Follows the course of a real call: an overload that fits, or else lifting.
pub(super) fn builtin_type(
    language: &dyn Language,
    builtin: &Builtin,
    role: Role,
    arguments: &[Fact],
) -> Result<Type> {
    let types: Vec<Type> = arguments.iter().map(Fact::ty).collect();
    let kinds: Vec<Kind> = types.iter().map(kind_of_type).collect();
    if let Some(overload) = choose(builtin, role, &kinds) {
        // A host's function may bear a built-in's name, but has no topic.
        let applies = |(owner, names, _): &&(Role, &[&str], Rule)| {
            *owner == role && names.contains(&builtin.name()) && !builtin.topic.is_empty()
        };
        let by_rule = RULES.iter().find(applies).and_then(|(.., rule)| rule(arguments));
        return Ok(by_rule.unwrap_or_else(|| type_of_kind(overload.result)));
    }
    let could_fit = builtin.overloads().iter().any(|overload| overload.parameters.len() == arguments.len());
    if could_fit && types.iter().any(Type::is_vague) {
        return Ok(Type::General);
    }
    let lifted = |is_lifted: fn(&Type) -> bool| {
        let part = |(fact, ty): (&Fact, &Type)| {
            ty.element().filter(|_| is_lifted(ty)).map_or(fact.clone(), |part| Fact::Typed(part.clone()))
        };
        let parts: Vec<Fact> = arguments.iter().zip(&types).map(part).collect();
        types.iter().any(is_lifted).then(|| with_stack(|| builtin_type(language, builtin, role, &parts)))
    };
    (lifted(|ty| matches!(ty, Type::Array(..))).map(|element| Ok(Type::array(element?, None))))
        .or_else(|| lifted(|ty| matches!(ty, Type::Matrix(_))).map(|cell| Ok(Type::matrix(cell?))))
        .unwrap_or_else(|| Err(no_fit(language, builtin, role, &types)))
}

/// The type of `target(...)`, where the target is a value.
pub(super) fn application_type(target: &Type) -> Result<Type> {
    match target {
        Type::Function(signature) => Ok(signature.result.clone()),
        Type::Array(element, _) | Type::Matrix(element) => Ok((**element).clone()),
        _ if target.is_vague() => Ok(Type::General),
        _ => Err(Error::wrong_type(format!("{target} cannot be called or indexed"))),
    }
}
