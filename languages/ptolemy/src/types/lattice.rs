//! The order of lossless conversion.
//!
//! ```text
//! niltype < unsignedByte < short < int < long      short < float < double      int < double < complex
//! niltype < boolean      T < [T]      every number < scalar < matrix < string < general      T < arrayType(T,1)
//! ```

use std::sync::Arc;

use deferent_core::{BinaryOp, Item, with_stack};

use super::{Signature, Type};

/// The single values' types, each after all that are below it.
const SINGLES: [Type; 9] = [
    Type::Nil,
    Type::Bool,
    Type::Byte,
    Type::Short,
    Type::Int,
    Type::Long,
    Type::Float,
    Type::Double,
    Type::Complex,
];

impl Type {
    /// Whether every value of this type converts to `other` without loss.
    pub fn is_below(&self, other: &Self) -> bool {
        use Type::*;
        match (self, other) {
            (Unknown, _) | (_, General) => true,
            (Array(low, low_len), Array(high, high_len)) => {
                high_len.is_none_or(|_| low_len == high_len) && with_stack(|| low.is_below(high))
            }
            (General, _) => false,
            (_, Array(element, len)) => {
                len.is_none_or(|len| len == 1) && with_stack(|| self.is_below(element))
            }
            (Record(low), Record(high)) => with_stack(|| {
                high.iter().all(|(label, high)| low.get(label).is_some_and(|low| low.is_below(high)))
            }),
            (Union(low), Union(high)) => with_stack(|| {
                low.iter().all(|(label, low)| high.get(label).is_some_and(|high| low.is_below(high)))
            }),
            (Function(low), Function(high)) => with_stack(|| low.is_below(high)),
            (Object(low), Object(high)) => high.is_none() || low == high,
            (Fixed(Some(low)), Fixed(Some(high))) => low.widest(*high) == *high,
            (Fixed(_), Fixed(None)) | (Date, Date | Text) | (Text, Text) | (Actor, Actor) => true,
            (Matrix(low), Matrix(high)) => low.is_below(high),
            (_, Matrix(cell)) => self.is_below(cell),
            (Matrix(_) | AnyMatrix, AnyMatrix | Text) => true,
            (Scalar | Fixed(_), Scalar | AnyMatrix | Text) => true,
            (_, Scalar | AnyMatrix | Text) => SINGLES.contains(self),
            (Nil, _) => SINGLES.contains(other),
            (Bool, _) => matches!(other, Bool),
            (Byte, _) => matches!(other, Byte | Short | Int | Long | Float | Double | Complex),
            (Short, _) => matches!(other, Short | Int | Long | Float | Double | Complex),
            (Int, _) => matches!(other, Int | Long | Double | Complex),
            (Long, _) => matches!(other, Long),
            (Float, _) => matches!(other, Float | Double | Complex),
            (Double, _) => matches!(other, Double | Complex),
            (Complex, _) => matches!(other, Complex),
            _ => false,
        }
    }

    /// The lowest type that both convert to.
    pub fn join(&self, other: &Self) -> Self {
        use Type::*;
        with_stack(|| match (self, other) {
            (Array(a, a_len), Array(b, b_len)) => Self::array(a.join(b), a_len.filter(|_| a_len == b_len)),
            _ if other.is_below(self) => self.clone(),
            _ if self.is_below(other) => other.clone(),
            (Array(element, _), single) | (single, Array(element, _)) => {
                Self::array(element.join(single), None)
            }
            (Record(a), Record(b)) => Record(Arc::new(
                a.iter().filter_map(|(label, ty)| Some((label.clone(), ty.join(b.get(label)?)))).collect(),
            )),
            (Union(_), Union(_)) => self.clone().joined_with(other),
            (Function(a), Function(b)) => a.join(b).map_or(General, |joined| Function(Arc::new(joined))),
            (Object(_), Object(_)) => Object(None),
            (Fixed(Some(a)), Fixed(Some(b))) => Fixed(Some(a.widest(*b))),
            (Matrix(cell), rest) | (rest, Matrix(cell)) if rest.is_below(&AnyMatrix) => {
                Self::matrix(cell.join(rest.element().unwrap_or(rest)))
            }
            _ => [Double, Scalar, Text]
                .into_iter()
                .find(|high| self.is_below(high) && other.is_below(high))
                .unwrap_or(General),
        })
    }

    /// As [`Type::join`], but a union grows in place, so that joining many takes no quadratic time.
    pub(crate) fn joined_with(mut self, other: &Self) -> Self {
        let (Self::Union(own), Self::Union(more)) = (&mut self, other) else { return self.join(other) };
        let own = Arc::make_mut(own);
        for (label, ty) in more.iter() {
            own.set(label.clone(), own.get(label).map_or_else(|| ty.clone(), |known| known.join(ty)));
        }
        self
    }
}

impl Signature {
    /// A function can stand for another if it takes at least as much, and gives at most as much.
    fn is_below(&self, other: &Self) -> bool {
        self.parameters.len() == other.parameters.len()
            && self.parameters.iter().zip(&other.parameters).all(|(own, other)| other.is_below(own))
            && self.result.is_below(&other.result)
    }

    fn join(&self, other: &Self) -> Option<Self> {
        let lower = |(a, b): (&Type, &Type)| {
            [(a, b), (b, a)].into_iter().find(|(low, high)| low.is_below(high)).map(|(low, _)| low.clone())
        };
        let parameters = self.parameters.iter().zip(&other.parameters).map(lower).collect::<Option<_>>()?;
        (self.parameters.len() == other.parameters.len())
            .then(|| Self { parameters, result: self.result.join(&other.result) })
    }
}

/// The type that two plain values are combined in, if they have one.
#[inline]
pub(crate) fn common_item(a: Item, b: Item) -> Option<Item> {
    use Item::*;
    Some(match (a, b) {
        (Any | Text, _) | (_, Any | Text) => return None,
        _ if a == b => a,
        (Bool, _) | (_, Bool) | (Long, Float | Double | Complex) | (Float | Double | Complex, Long) => {
            return None;
        }
        (Int, Float) | (Float, Int) => Double,
        _ => [Complex, Double, Float, Long, Int, Short].into_iter().find(|&high| a == high || b == high)?,
    })
}

/// The type of the result of an arithmetic or bitwise operator.
pub(crate) fn arithmetic_type(op: BinaryOp, left: &Type, right: &Type) -> Type {
    match (left, right) {
        (Type::Fixed(Some(a)), Type::Fixed(Some(b))) => Type::Fixed(a.grown(op, *b)),
        _ => left.join(right),
    }
}
