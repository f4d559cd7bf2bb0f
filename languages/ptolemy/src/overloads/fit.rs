//! Which overload fits a call best. Evaluation, inference and compilation all ask here.

use deferent_core::{Builtin, Item, Kind, Overload};

use crate::types::{Type, common_item};

/// Any single number or boolean.
pub(crate) const SCALAR: Kind = Kind::Named("scalar");
pub(crate) const FIXED: Kind = Kind::Named("fixedpoint");
pub(crate) const UNION: Kind = Kind::Named("union");
pub(crate) const DATE: Kind = Kind::Named("date");
pub(crate) const OBJECT: Kind = Kind::Named("object");
/// A double with units. Where no overload takes one as such, it is passed as its number.
pub(crate) const QUANTITY: Kind = Kind::Named("double with units");
/// A value that only "any" takes.
pub(crate) const OTHER: Kind = Kind::Named("general");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Function,
    /// The first argument is the receiver, which is never converted.
    Method,
}

pub(crate) fn kind_of_type(ty: &Type) -> Kind {
    match ty {
        Type::Array(element, _) => Kind::Array(item_of_type(element)),
        Type::Matrix(cell) => Kind::Matrix(cell.item()),
        Type::AnyMatrix => Kind::Matrix(Item::Any),
        Type::Record(_) => Kind::Record,
        Type::Function(_) => Kind::Function,
        Type::Fixed(_) => FIXED,
        Type::Scalar => SCALAR,
        Type::Union(_) => UNION,
        Type::Date => DATE,
        Type::Object(_) => OBJECT,
        Type::Unknown | Type::General => OTHER,
        _ => Kind::One(item_of_type(ty)),
    }
}

/// Nil goes wherever the lowest number does.
pub(crate) fn item_of_type(ty: &Type) -> Item {
    if *ty == Type::Nil { Item::Byte } else { ty.item() }
}

pub(crate) fn type_of_kind(kind: Kind) -> Type {
    match kind {
        Kind::One(item) => item.into(),
        Kind::Array(item) => Type::array(item.into(), None),
        Kind::Matrix(item) => Type::matrix(item.into()),
        SCALAR => Type::Scalar,
        FIXED => Type::Fixed(None),
        DATE => Type::Date,
        OBJECT => Type::Object(None),
        QUANTITY => Type::Double,
        Kind::Record | Kind::Function | Kind::Rest | Kind::Named(_) => Type::General,
    }
}

/// The overload that needs the least conversion. Of equals, the one declared first.
#[inline]
pub(crate) fn choose<'b>(builtin: &'b Builtin, role: Role, arguments: &[Kind]) -> Option<&'b Overload> {
    let total_cost = |overload: &'b Overload| {
        let mut costs = arguments
            .iter()
            .zip(overload.parameters.iter())
            .map(|(&argument, &parameter)| cost(argument, parameter));
        let receiver = if role == Role::Method { costs.next()?.filter(|&cost| cost <= EXACT)? } else { 0 };
        Some((receiver + costs.sum::<Option<u32>>()?, overload))
    };
    let candidates =
        builtin.overloads().iter().filter(|overload| overload.parameters.len() == arguments.len());
    candidates.filter_map(total_cost).min_by_key(|&(cost, _)| cost).map(|(_, overload)| overload)
}

/// The cost of a parameter that takes the value as it is, whatever its type.
const AS_IT_IS: u32 = 0;
const EXACT: u32 = 1;
/// The further cost of making a single value into an array or a matrix of one.
const WRAPPED_IN_ARRAY: u32 = 100;
const WRAPPED_IN_MATRIX: u32 = 200;

#[inline]
fn cost(argument: Kind, parameter: Kind) -> Option<u32> {
    use Kind::{Array, Matrix, One};
    match (argument, parameter) {
        (_, One(Item::Any)) | (Array(_), Array(Item::Any)) | (Matrix(_), Matrix(Item::Any)) => Some(AS_IT_IS),
        (One(from), One(to)) | (Matrix(from), Matrix(to)) => widening_cost(from, to),
        (Array(from), Array(Item::Text)) if from != Item::Any => Some(EXACT),
        (Array(from), Array(to)) => widening_cost(from, to),
        (One(Item::Text), Array(Item::Text)) => Some(WRAPPED_IN_ARRAY),
        (One(Item::Text), _) => None,
        (One(from), Array(to)) => Some(widening_cost(from, to)? + WRAPPED_IN_ARRAY),
        (One(_) | FIXED, Matrix(Item::Any)) => Some(WRAPPED_IN_MATRIX),
        (One(from), Matrix(to)) => Some(widening_cost(from, to)? + WRAPPED_IN_MATRIX),
        (One(_) | FIXED | QUANTITY, SCALAR) => Some(AS_IT_IS),
        (One(_) | Array(_) | Matrix(_), _) => None,
        _ if argument == parameter => Some(AS_IT_IS),
        (QUANTITY, _) => cost(One(Item::Double), parameter),
        _ => None,
    }
}

/// Nothing widens to short or float: those overloads only keep such arguments as they are.
#[inline]
fn widening_cost(from: Item, to: Item) -> Option<u32> {
    if from == to {
        return Some(EXACT);
    }
    let steps = [Item::Int, Item::Long, Item::Double, Item::Complex].iter().position(|&wide| wide == to)?;
    (common_item(from, to) == Some(to)).then_some(EXACT + 1 + steps as u32)
}
