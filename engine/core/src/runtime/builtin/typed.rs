//! Reads a built-in's signature off an ordinary Rust function.

use std::sync::Arc;

use crate::{
    Array, Closure, Context, Element, Error, Grid, Item, Kind, Matrix, Overload, Record, Result, Slice, Text,
    Value,
};

/// A Rust type that a built-in can take.
pub trait FromValue: Sized {
    /// How a signature names it.
    const KIND: Kind;

    /// Unwraps a value that the language has converted to `KIND`.
    fn from_value(value: Value) -> Option<Self>;
}

/// A Rust type that a built-in can give.
pub trait IntoResult {
    /// How a signature names it.
    const KIND: Kind;

    /// Wraps it as a value.
    fn into_result(self) -> Result<Value>;
}

impl<T: IntoResult> IntoResult for Result<T> {
    const KIND: Kind = T::KIND;

    #[inline]
    fn into_result(self) -> Result<Value> {
        self?.into_result()
    }
}

/// The rows of the table below: a Rust type, its kind, and how it is unwrapped or wrapped.
macro_rules! conversions {
    ($(take $(<$t:ident>)? for $taken:ty: $kind:expr, $pattern:pat => $unwrapped:expr;)*) => {$(
        impl$(<$t: Element>)? FromValue for $taken {
            const KIND: Kind = $kind;

            #[inline]
            fn from_value(value: Value) -> Option<Self> {
                #[allow(unreachable_patterns, reason = "some rows take any value")]
                match value { $pattern => $unwrapped, _ => None }
            }
        }
    )*};
    ($(give $(<$t:ident>)? for $given:ty: $kind:expr, $wrap:expr;)*) => {$(
        impl$(<$t: Element>)? IntoResult for $given {
            const KIND: Kind = $kind;

            #[inline]
            fn into_result(self) -> Result<Value> { Ok($wrap(self)) }
        }
    )*};
}

conversions! {
    take<T> for T: Kind::One(T::ITEM), value => T::exactly(&value);
    take<T> for Slice<T>: Kind::Array(T::ITEM), Value::Array(array) => Slice::new(array);
    take<T> for Grid<T>: Kind::Matrix(T::ITEM), Value::Matrix(matrix) => Grid::of(&matrix);
    take for Value: Kind::ANY, value => Some(value);
    take for Text: Kind::One(Item::Text), Value::Text(text) => Some(text);
    take for Vec<Text>: Kind::Array(Item::Text), Value::Array(array) => array.iter().map(Text::from_value).collect();
    take for Arc<Array>: Kind::Array(Item::Any), Value::Array(array) => Some(array);
    take for Arc<Matrix>: Kind::Matrix(Item::Any), Value::Matrix(matrix) => Some(matrix);
    take for Arc<Record>: Kind::Record, Value::Record(record) => Some(record);
    take for Arc<Closure>: Kind::Function, Value::Function(function) => Some(function);
}

conversions! {
    give<T> for T: Kind::One(T::ITEM), T::into;
    give<T> for Vec<T>: Kind::Array(T::ITEM), Value::from;
    give<T> for Grid<T>: Kind::Matrix(T::ITEM), Value::from;
    give for Value: Kind::ANY, Value::from;
    give for String: Kind::One(Item::Text), Value::from;
    give for Text: Kind::One(Item::Text), Value::Text;
    give for Array: Kind::Array(Item::Any), Value::from;
    give for Arc<Array>: Kind::Array(Item::Any), Value::Array;
    give for Matrix: Kind::Matrix(Item::Any), Value::from;
    give for Arc<Matrix>: Kind::Matrix(Item::Any), Value::Matrix;
    give for Record: Kind::Record, Value::from;
}

/// A Rust function that can be an overload. `Signature` only tells the implementations apart.
pub trait Callable<Signature> {
    /// The overload that calls it.
    fn into_overload(self) -> Overload;
}

#[inline]
fn next_argument<T: FromValue>(arguments: &mut std::slice::IterMut<Value>) -> Result<T> {
    arguments.next().and_then(|argument| T::from_value(argument.take())).ok_or_else(unfit_argument)
}

#[cold]
fn unfit_argument() -> Error {
    Error::wrong_type("an argument is of a type that this function does not take")
}

/// Implements [`Callable`] for one number of arguments, without and with a context.
macro_rules! callable {
    ($($argument:ident)*) => {
        callable!(@one (), _cx, [], [], $($argument)*);
        callable!(@one Context<'static>, cx, [&mut Context,], [cx,], $($argument)*);
    };
    (@one $marker:ty, $cx:ident, [$($first:tt)*], [$($passed:tt)*], $($argument:ident)*) => {
        impl<Function, Output, $($argument),*> Callable<($marker, Output, $($argument,)*)> for Function
        where
            Function: Fn($($first)* $($argument),*) -> Output + Send + Sync + 'static,
            Output: IntoResult,
            $($argument: FromValue,)*
        {
            fn into_overload(self) -> Overload {
                let parameters: &'static [Kind] = const { &[$($argument::KIND),*] };
                Overload::new(parameters, Output::KIND, move |$cx, arguments| {
                    let _rest = &mut arguments.iter_mut();
                    self($($passed)* $(next_argument::<$argument>(_rest)?),*).into_result()
                })
            }
        }
    };
}

callable!();
callable!(A);
callable!(A B);
callable!(A B C);
callable!(A B C D);
callable!(A B C D E);
callable!(A B C D E F);
callable!(A B C D E F G);
