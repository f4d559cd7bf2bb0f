//! The built-in functions, and how they are called.

mod calculus;
mod choice;
mod elementwise;
mod formula;
mod fourier;
mod hspice;
mod measurements;
mod polar;
mod polynomial;
mod random;
mod rule;
mod special;
mod sweeps;
mod whole;

use std::sync::LazyLock;

use deferent_core::{Builtin, Complex, Context, Error, Library, Result, Value};

use crate::unit::Unit;
use crate::vector::Vector;

pub(crate) fn all() -> &'static Library {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
        Library::of(&[
            ("Parts and rounding", elementwise::declare_parts),
            ("Roots and logarithms", |library| rule::declare(library, elementwise::POWERS)),
            ("Circular and hyperbolic functions", |library| rule::declare(library, elementwise::ANGLES)),
            ("Special functions", special::declare),
            ("Whole vectors", whole::declare),
            ("Choices", choice::declare),
            ("Calculus over the scale", calculus::declare),
            ("Fourier transforms", fourier::declare),
            ("Measurements", measurements::declare),
            ("HSPICE functions", hspice::declare),
            ("Random numbers", random::declare),
        ])
    });
    &LIBRARY
}

pub(crate) fn call(cx: &mut Context, builtin: &Builtin, arguments: &mut [Value]) -> Result<Value> {
    let overload = builtin.overload_for(arguments.len())?;
    let unit = arguments.first().and_then(Value::downcast::<Vector>).map_or(Unit::NONE, |first| first.unit);
    let result = builtin.run(cx, overload, arguments)?;
    Ok(if unit != Unit::NONE && keeps_unit(builtin.name()) {
        Vector { unit, ..Vector::of(&result) }.into()
    } else {
        result
    })
}

/// Whether the function of this name gives each element from that element alone, so that the kernel can do it
/// on a real vector, and the result is like the argument.
pub(crate) fn is_elementwise(name: &str) -> bool {
    matches!(name, "mag" | "magnitude" | "abs" | "ph" | "phase" | "re" | "real" | "im" | "imag")
        || matches!(name, "pos" | "sgn" | "floor" | "ceil" | "int")
        || matches!(name, "exp" | "ln" | "log" | "log10" | "db" | "sqrt")
        || matches!(name, "sin" | "cos" | "tan" | "asin" | "acos" | "atan" | "sinh" | "cosh" | "tanh")
}

/// Whether the function of this name gives a result in the unit of its first argument.
pub(crate) fn keeps_unit(name: &str) -> bool {
    matches!(name, "mag" | "magnitude" | "abs" | "re" | "real" | "im" | "imag" | "j")
        || matches!(name, "sgn" | "floor" | "ceil" | "int" | "mean" | "sum" | "rms")
        || matches!(name, "fft" | "ifft" | "interpolate" | "mmin" | "mmax" | "mpp" | "mavg" | "mrms")
        || matches!(name, "pwr" | "sign" | "unif" | "aunif" | "gauss" | "agauss" | "limit")
}

/// The error of a function at a number outside its domain.
fn undefined_at(name: &str, z: Complex) -> Error {
    let place = if z.im == 0.0 { quoted(z.re) } else { format!("({},{})", quoted(z.re), quoted(z.im)) };
    Error::bad_value(format!("`{name}` is not defined at {place}"))
}

/// A number for a message: every digit, and an exponent if it is very large or small.
fn quoted(x: f64) -> String {
    format!("{x:?}").trim_end_matches(".0").to_owned()
}

#[cfg(test)]
mod tests {
    use deferent_core::kernel::{Builder, Input, Type};

    #[test]
    fn the_elementwise_functions_are_those_with_a_lowering() {
        for builtin in super::all().iter().filter(|builtin| builtin.overloads()[0].takes(1)) {
            let mut builder = Builder::default();
            let x = builder.input(Input { ty: Type::Double, uniform: false });
            let is_lowered = builtin.overloads()[0].lower(&mut builder, &[x]).is_some();
            for name in builtin.aliases().iter().copied().chain([builtin.name()]) {
                assert_eq!(super::is_elementwise(name), is_lowered, "{name}");
                assert_eq!(super::keeps_unit(name), super::keeps_unit(builtin.name()), "{name}");
            }
        }
    }
}
