//! Values as plain data: serde and JSON.

use std::fmt;

use deferent_core::{self as core, with_stack};
use serde::de::{self, DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Error, ErrorKind, Result, Value};

impl Value {
    /// The value of anything that serde can serialize. A struct or a map gives a record, and a sequence an array.
    /// An integer gives an int if it fits one, and otherwise a long.
    pub fn from_serde(data: &impl Serialize) -> Result<Self> {
        serde_value::to_value(data).map_err(unconvertible)?.deserialize_into().map_err(unconvertible)
    }

    /// The value as any type that serde can deserialize.
    pub fn to_serde<T: DeserializeOwned>(&self) -> Result<T> {
        serde_value::to_value(self).map_err(unconvertible)?.deserialize_into().map_err(unconvertible)
    }

    /// The value as JSON. It is what serializing gives, but for the numbers that JSON lacks,
    /// which are the strings `"NaN"`, `"Infinity"` and `"-Infinity"`. A SPICE vector is an object: its `re`, and
    /// any `im`, `dims`, `unit` and `scale`.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&Plain { value: self.data(), spells_non_finite: true })
            .expect("every key is a string")
    }
}

fn unconvertible(error: impl fmt::Display) -> Error {
    Error::new(ErrorKind::Type, format!("cannot convert the value: {error}"))
}

/// A matrix is a sequence of rows, a complex number a map of `re` and `im`, and nil is none. A fixed-point number
/// or a number with a unit is its double. A value with no plain form, such as a function, is its printed text.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Plain { value: self.clone(), spells_non_finite: false }.serialize(serializer)
    }
}

struct Plain {
    value: Value,
    spells_non_finite: bool,
}

impl Serialize for Plain {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        use core::Value as V;
        let part = |inner: V| Self { value: self.value.sibling(inner), ..*self };
        let plain = self.value.plain();
        if let Some(x) = plain.to_real().filter(|x| self.spells_non_finite && !x.is_finite()) {
            return out.serialize_str(if x.is_nan() {
                "NaN"
            } else if x > 0.0 {
                "Infinity"
            } else {
                "-Infinity"
            });
        }
        match plain {
            V::Nil => out.serialize_none(),
            V::Bool(b) => out.serialize_bool(b),
            V::Byte(n) => out.serialize_u8(n),
            V::Short(n) => out.serialize_i16(n),
            V::Int(n) => out.serialize_i32(n),
            V::Long(n) => out.serialize_i64(n),
            V::Float(x) => out.serialize_f32(x),
            V::Double(x) => out.serialize_f64(x),
            V::Complex(z) => out.collect_map([("re", part(z.re.into())), ("im", part(z.im.into()))]),
            V::Text(text) => out.serialize_str(&text),
            V::Array(array) => with_stack(|| out.collect_seq(array.iter().map(part))),
            V::Matrix(matrix) => out.collect_seq((0..matrix.rows()).map(|row| part(matrix.row(row).into()))),
            V::Record(record) => with_stack(|| {
                out.collect_map(record.fields().map(|(label, field)| (&**label, part(field.clone()))))
            }),
            V::Function(_) | V::Object(_) => out.collect_str(&self.value),
        }
    }
}

/// As [`Value::from_serde`].
impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        with_stack(|| deserializer.deserialize_any(ValueVisitor))
    }
}

struct ValueVisitor;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number, a boolean, a string, a sequence or a map")
    }

    fn visit_bool<E>(self, b: bool) -> Result<Value, E> {
        Ok(b.into())
    }

    fn visit_i64<E>(self, n: i64) -> Result<Value, E> {
        Ok(i32::try_from(n).map_or(n.into(), Value::from))
    }

    fn visit_u64<E: de::Error>(self, n: u64) -> Result<Value, E> {
        self.visit_i64(n.try_into().map_err(|_| E::custom(format!("{n} is too large for a long")))?)
    }

    fn visit_f64<E>(self, x: f64) -> Result<Value, E> {
        Ok(x.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Value, E> {
        Ok(bytes.into())
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::nil())
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::nil())
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        Value::deserialize(inner)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        Value::deserialize(inner)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| elements.next_element::<Value>().transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| entries.next_entry::<String, Value>().transpose())
            .collect::<Result<Vec<_>, _>>()
            .map(Value::record)
    }
}
