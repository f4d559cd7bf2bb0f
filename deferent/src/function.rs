//! Rust closures as functions of a language.

use std::fmt::Display;

use deferent_core::{self as core, Kind, Overload};

use crate::convert::sealed::Convert;
use crate::{FromValue, Language, Value};

mod sealed {
    pub trait IntoOverload<Signature> {
        fn into_overload(self, name: &str, language: crate::Language) -> deferent_core::Overload;
    }

    pub trait Outcome {
        /// The result's type, as far as the Rust type tells.
        fn kind() -> deferent_core::Kind;

        fn into_value(self) -> Result<crate::Value, String>;
    }
}

/// A closure that [`Engine::define`](crate::Engine::define) takes.
///
/// It has up to eight arguments, each a [`FromValue`]. It gives anything that converts into a [`Value`],
/// or a `Result` of that whose error can be displayed.
pub trait HostFunction<Signature>: sealed::IntoOverload<Signature> {}

impl<F: sealed::IntoOverload<Signature>, Signature> HostFunction<Signature> for F {}

impl<T: Into<Value> + 'static> sealed::Outcome for T {
    fn kind() -> Kind {
        use std::any::TypeId;
        fn known<T: Convert + 'static>() -> (TypeId, Kind) {
            (TypeId::of::<T>(), T::KIND)
        }
        let kinds = [
            known::<bool>(),
            known::<i32>(),
            known::<i64>(),
            known::<f64>(),
            known::<String>(),
            known::<Vec<f64>>(),
        ];
        kinds.into_iter().find(|&(id, _)| id == TypeId::of::<T>()).map_or(Kind::ANY, |(_, kind)| kind)
    }

    fn into_value(self) -> Result<Value, String> {
        Ok(self.into())
    }
}

impl<T: Into<Value> + 'static, E: Display> sealed::Outcome for Result<T, E> {
    fn kind() -> Kind {
        T::kind()
    }

    fn into_value(self) -> Result<Value, String> {
        self.map(T::into).map_err(|error| error.to_string())
    }
}

/// The arguments of one call, taken in turn.
struct Arguments<'a> {
    function: &'a str,
    language: Language,
    rest: std::iter::Enumerate<std::slice::IterMut<'a, core::Value>>,
}

impl Arguments<'_> {
    fn next<T: FromValue>(&mut self) -> core::Result<T> {
        let (position, value) =
            self.rest.next().map(|(position, value)| (position + 1, value.take())).unwrap_or_default();
        Value::new(value, self.language).to().map_err(|error| {
            core::Error::wrong_type(format!("argument {position} of `{}`: {error}", self.function))
        })
    }
}

fn overload<R: sealed::Outcome>(
    name: &str,
    language: Language,
    parameters: Vec<Kind>,
    call: impl Fn(&mut Arguments) -> core::Result<R> + Send + Sync + 'static,
) -> Overload {
    let name = name.to_owned();
    Overload::new(parameters, R::kind(), move |cx, arguments| {
        let outcome =
            call(&mut Arguments { function: &name, language, rest: arguments.iter_mut().enumerate() })?;
        outcome
            .into_value()
            .map_err(|message| {
                core::Error::new(core::ErrorKind::Host, format!("`{name}` failed: {message}"))
            })?
            .adopted(cx)
    })
}

/// A function of `count` values of any type.
pub(crate) fn untyped<E: Display>(
    name: &str,
    language: Language,
    count: usize,
    function: std::sync::Arc<impl Fn(&[Value]) -> Result<Value, E> + Send + Sync + 'static>,
) -> Overload {
    overload(name, language, vec![Kind::ANY; count], move |arguments| {
        Ok(function(&(0..count).map(|_| arguments.next()).collect::<core::Result<Vec<Value>>>()?))
    })
}

/// Implements [`HostFunction`] for this many arguments, and for each smaller number.
macro_rules! host_functions {
    () => { host_functions!(@exactly); };
    ($first:ident $($rest:ident)*) => { host_functions!(@exactly $first $($rest)*); host_functions!($($rest)*); };
    (@exactly $($argument:ident)*) => {
        impl<Function, Output, $($argument),*> sealed::IntoOverload<fn($($argument),*) -> Output> for Function
        where
            Function: Fn($($argument),*) -> Output + Send + Sync + 'static,
            Output: sealed::Outcome,
            $($argument: FromValue,)*
        {
            fn into_overload(self, name: &str, language: Language) -> Overload {
                overload(name, language, vec![$($argument::KIND),*], move |_arguments| Ok(self($(_arguments.next::<$argument>()?),*)))
            }
        }
    };
}

host_functions!(A B C D E F G H);
