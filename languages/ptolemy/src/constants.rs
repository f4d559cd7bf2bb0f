//! The built-in constants. Type names are among them, each a value of that type.

use std::f64::consts::{E, PI};

use deferent_core::{Complex, Host, Value};

use crate::properties::system_property;
use crate::types::Type;
use crate::values::{Date, Fixed, Reference};

type Make = fn() -> Value;

const CONSTANTS: &[(&str, Make)] = &[
    ("pi", || PI.into()),
    ("PI", || PI.into()),
    ("e", || E.into()),
    ("E", || E.into()),
    ("i", || Complex::I.into()),
    ("j", || Complex::I.into()),
    ("true", || true.into()),
    ("false", || false.into()),
    ("nil", || Value::Nil),
    ("NaN", || f64::NAN.into()),
    ("Infinity", || f64::INFINITY.into()),
    ("PositiveInfinity", || f64::INFINITY.into()),
    ("NegativeInfinity", || f64::NEG_INFINITY.into()),
    ("MaxUnsignedByte", || u8::MAX.into()),
    ("MinUnsignedByte", || u8::MIN.into()),
    ("MaxShort", || i16::MAX.into()),
    ("MinShort", || i16::MIN.into()),
    ("MaxInt", || i32::MAX.into()),
    ("MinInt", || i32::MIN.into()),
    ("MaxLong", || i64::MAX.into()),
    ("MinLong", || i64::MIN.into()),
    ("MaxFloat", || f64::from(f32::MAX).into()),
    ("MinFloat", || f64::from(f32::from_bits(1)).into()),
    ("MaxDouble", || f64::MAX.into()),
    ("MinDouble", || f64::from_bits(1).into()),
    ("CLASSPATH", || "xxxxxxCLASSPATHxxxxxx".into()),
    ("boolean", || Type::Bool.sample()),
    ("unsignedByte", || Type::Byte.sample()),
    ("short", || Type::Short.sample()),
    ("int", || Type::Int.sample()),
    ("long", || Type::Long.sample()),
    ("float", || Type::Float.sample()),
    ("double", || Type::Double.sample()),
    ("complex", || Type::Complex.sample()),
    ("string", || "".into()),
    ("fixedpoint", || Fixed::type_constant().into()),
    ("date", || Date::from_milliseconds(0).map_or(Value::Nil, Value::object)),
    ("niltype", || Type::Nil.sample()),
    ("scalar", || Type::Scalar.sample()),
    ("matrix", || Type::AnyMatrix.sample()),
    ("general", || Type::General.sample()),
    ("unknown", || Type::Unknown.sample()),
    ("object", || Reference::null(None)),
    ("null", || Reference::null(None)),
];

/// The constants that stand for a system property. Each is empty where the host does not tell.
const PROPERTIES: [(&str, &str); 5] = [
    ("CWD", "user.dir"),
    ("HOME", "user.home"),
    ("PTII", "ptolemy.ptII.dir"),
    ("TMPDIR", "java.io.tmpdir"),
    ("USERNAME", "user.name"),
];

pub(crate) fn get(name: &str, host: &dyn Host) -> Option<Value> {
    if let Some((_, make)) = CONSTANTS.iter().find(|&&(known, _)| known == name) {
        return Some(make());
    }
    let (_, property) = PROPERTIES.iter().find(|&&(known, _)| known == name)?;
    Some(system_property(host, property).unwrap_or_default().into())
}

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    CONSTANTS.iter().map(|&(name, _)| name).chain(PROPERTIES.map(|(name, _)| name))
}
