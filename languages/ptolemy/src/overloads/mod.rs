//! The signatures of built-ins: which one fits a call, and how they are shown.

mod fit;
mod messages;

pub(crate) use fit::{
    DATE, FIXED, OBJECT, OTHER, QUANTITY, Role, SCALAR, UNION, choose, item_of_type, kind_of_type,
    type_of_kind,
};
pub(crate) use messages::{no_fit, signature, unknown_method};
