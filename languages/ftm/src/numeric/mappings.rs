//! Functions of a number and some parameters, which `fmat` and `fvec` have as methods too.

use std::sync::LazyLock;

use deferent_core::Library;
use deferent_core::kernel::{Function, Function2, UnaryOp};

use super::lower::{self, Lowering};
use super::of_numbers;

/// About the logarithm of the least positive 32-bit float.
const LOG_OF_ZERO: f64 = -103.28;
pub(super) const LEAST_DECIBELS: f64 = -240.0;

/// A function of one number and further parameters.
pub(crate) struct Mapping {
    pub name: &'static str,
    pub help: &'static str,
    /// The fewest parameters and the most, not counting the number.
    pub parameters: (usize, usize),
    /// The caller checks the number of parameters.
    pub apply: fn(f64, &[f64]) -> f64,
    lower: Option<Lowering>,
    /// The arguments of an example, of which the first is the number, and its result as a float prints.
    pub example: (&'static str, &'static str),
}

/// The one-number functions, the conversions of decibels, cents and pitch, and `linscale`, `exscale`, `delta`, `gauss`.
pub(crate) static MAPPINGS: &[Mapping] = &[
    Mapping {
        name: "sin",
        help: "The sine of x radians.",
        parameters: (0, 0),
        apply: |x, _| Function::Sin.apply(x),
        lower: Some(|b, x| lower::math(b, Function::Sin, x[0])),
        example: ("1", "0.841471"),
    },
    Mapping {
        name: "cos",
        help: "The cosine of x radians.",
        parameters: (0, 0),
        apply: |x, _| Function::Cos.apply(x),
        lower: Some(|b, x| lower::math(b, Function::Cos, x[0])),
        example: ("0", "1."),
    },
    Mapping {
        name: "tan",
        help: "The tangent of x radians.",
        parameters: (0, 0),
        apply: |x, _| Function::Tan.apply(x),
        lower: Some(|b, x| lower::math(b, Function::Tan, x[0])),
        example: ("0.5", "0.5463025"),
    },
    Mapping {
        name: "asin",
        help: "The angle whose sine is x.",
        parameters: (0, 0),
        apply: |x, _| Function::Asin.apply(x),
        lower: Some(|b, x| lower::math(b, Function::Asin, x[0])),
        example: ("0.5", "0.5235988"),
    },
    Mapping {
        name: "acos",
        help: "The angle whose cosine is x.",
        parameters: (0, 0),
        apply: |x, _| Function::Acos.apply(x),
        lower: Some(|b, x| lower::math(b, Function::Acos, x[0])),
        example: ("0.5", "1.047198"),
    },
    Mapping {
        name: "atan",
        help: "The angle whose tangent is x.",
        parameters: (0, 0),
        apply: |x, _| Function::Atan.apply(x),
        lower: Some(|b, x| lower::math(b, Function::Atan, x[0])),
        example: ("1", "0.7853982"),
    },
    Mapping {
        name: "sinh",
        help: "The hyperbolic sine of x.",
        parameters: (0, 0),
        apply: |x, _| Function::Sinh.apply(x),
        lower: Some(|b, x| lower::math(b, Function::Sinh, x[0])),
        example: ("1", "1.175201"),
    },
    Mapping {
        name: "cosh",
        help: "The hyperbolic cosine of x.",
        parameters: (0, 0),
        apply: |x, _| Function::Cosh.apply(x),
        lower: Some(|b, x| lower::math(b, Function::Cosh, x[0])),
        example: ("1", "1.543081"),
    },
    Mapping {
        name: "tanh",
        help: "The hyperbolic tangent of x.",
        parameters: (0, 0),
        apply: |x, _| Function::Tanh.apply(x),
        lower: Some(|b, x| lower::math(b, Function::Tanh, x[0])),
        example: ("0.5", "0.4621172"),
    },
    Mapping {
        name: "asinh",
        help: "The number whose hyperbolic sine is x.",
        parameters: (0, 0),
        apply: |x, _| libm::asinh(x),
        lower: None,
        example: ("1", "0.8813736"),
    },
    Mapping {
        name: "acosh",
        help: "The number whose hyperbolic cosine is x.",
        parameters: (0, 0),
        apply: |x, _| libm::acosh(x),
        lower: None,
        example: ("2", "1.316958"),
    },
    Mapping {
        name: "atanh",
        help: "The number whose hyperbolic tangent is x.",
        parameters: (0, 0),
        apply: |x, _| libm::atanh(x),
        lower: None,
        example: ("0.5", "0.5493061"),
    },
    Mapping {
        name: "exp",
        help: "e to the power of x.",
        parameters: (0, 0),
        apply: |x, _| Function::Exp.apply(x),
        lower: Some(|b, x| lower::math(b, Function::Exp, x[0])),
        example: ("1", "2.718282"),
    },
    Mapping {
        name: "log10",
        help: "The logarithm of x to base 10.",
        parameters: (0, 0),
        apply: |x, _| Function::Log10.apply(x),
        lower: Some(|b, x| lower::math(b, Function::Log10, x[0])),
        example: ("1000", "3."),
    },
    Mapping {
        name: "sqrt",
        help: "The square root of x.",
        parameters: (0, 0),
        apply: |x, _| x.sqrt(),
        lower: Some(|b, x| b.unary(UnaryOp::Sqrt, x[0])),
        example: ("16", "4."),
    },
    Mapping {
        name: "abs",
        help: "The absolute value of x, as a float.",
        parameters: (0, 0),
        apply: |x, _| x.abs(),
        lower: Some(|b, x| b.unary(UnaryOp::Abs, x[0])),
        example: ("-8", "8."),
    },
    Mapping {
        name: "trunc",
        help: "The whole part of x, as a float.",
        parameters: (0, 0),
        apply: |x, _| x.trunc(),
        lower: Some(|b, x| b.unary(UnaryOp::Trunc, x[0])),
        example: ("-2.7", "-2."),
    },
    Mapping {
        name: "ceil",
        help: "x rounded up, as a float.",
        parameters: (0, 0),
        apply: |x, _| x.ceil(),
        lower: Some(|b, x| b.unary(UnaryOp::Ceil, x[0])),
        example: ("2.1", "3."),
    },
    Mapping {
        name: "floor",
        help: "x rounded down, as a float.",
        parameters: (0, 0),
        apply: |x, _| x.floor(),
        lower: Some(|b, x| b.unary(UnaryOp::Floor, x[0])),
        example: ("-2.1", "-3."),
    },
    Mapping {
        name: "round",
        help: "x rounded, halves away from zero, as a float.",
        parameters: (0, 0),
        apply: |x, _| x.round(),
        lower: Some(|b, x| b.round(x[0])),
        example: ("2.5", "3."),
    },
    Mapping {
        name: "log",
        help: "The natural logarithm of x, or -103.28 if x is not positive.",
        parameters: (0, 0),
        apply: |x, _| log(x),
        lower: Some(|b, x| lower::logarithm(b, Function::Log, x[0])),
        example: ("10", "2.302585"),
    },
    Mapping {
        name: "logabs",
        help: "The natural logarithm of the absolute value of x, or -103.28 at 0.",
        parameters: (0, 0),
        apply: |x, _| log(x.abs()),
        lower: Some(|b, x| {
            b.unary(UnaryOp::Abs, x[0]).and_then(|size| lower::logarithm(b, Function::Log, size))
        }),
        example: ("-10", "2.302585"),
    },
    Mapping {
        name: "lin2db",
        help: "The amplitude x in decibels, at least -240.",
        parameters: (0, 0),
        apply: decibels,
        lower: Some(lower::decibels),
        example: ("10", "20."),
    },
    Mapping {
        name: "db2lin",
        help: "The amplitude of x decibels.",
        parameters: (0, 0),
        apply: |x, _| Function2::Pow.apply(10.0, x / 20.0),
        lower: Some(|b, x| lower::power(b, 10.0, x[0], 20.0)),
        example: ("20", "10."),
    },
    Mapping {
        name: "lin2cent",
        help: "The ratio x in cents, or -14400 if x is not positive.",
        parameters: (0, 0),
        apply: |x, _| if x <= 0.0 { -14400.0 } else { octaves(x) * 1200.0 },
        lower: Some(lower::cents),
        example: ("2", "1200."),
    },
    Mapping {
        name: "cent2lin",
        help: "The ratio of x cents.",
        parameters: (0, 0),
        apply: |x, _| Function2::Pow.apply(2.0, x / 1200.0),
        lower: Some(|b, x| lower::power(b, 2.0, x[0], 1200.0)),
        example: ("1200", "2."),
    },
    Mapping {
        name: "midi2hz",
        help: "The frequency of MIDI note x, where note 69 is ref Hz, or 440.",
        parameters: (0, 1),
        apply: |x, p| tuning(p) * Function2::Pow.apply(2.0, (x - 69.0) / 12.0),
        lower: None,
        example: ("69", "440."),
    },
    Mapping {
        name: "hz2midi",
        help: "The MIDI note of x Hz, where note 69 is ref Hz, or 440.",
        parameters: (0, 1),
        apply: |x, p| if x <= 0.0 { -128.0 } else { 69.0 + 12.0 * octaves(x / tuning(p)) },
        lower: None,
        example: ("440", "69."),
    },
    Mapping {
        name: "linscale",
        help: "Maps x from a..b onto c..d along a line, and holds it within c..d.",
        parameters: (4, 4),
        apply: linscale,
        lower: Some(lower::linscale),
        example: ("5 0 10 0 1", "0.5"),
    },
    Mapping {
        name: "exscale",
        help: "Maps x from a..b onto c..d along the powers of base.",
        parameters: (5, 5),
        apply: exscale,
        lower: None,
        example: ("5 0 10 0 1 2", "0.4142136"),
    },
    Mapping {
        name: "delta",
        help: "Maps x to c at a and b, and to d on a plateau around mid, of a width or 0.",
        parameters: (5, 6),
        apply: delta,
        lower: None,
        example: ("2 0 10 0 1 5 0", "0.4"),
    },
    Mapping {
        name: "gauss",
        help: "The bell curve at x, with its peak of 1 at mu and the deviation sigma.",
        parameters: (2, 2),
        apply: gauss,
        lower: None,
        example: ("1 0 1", "0.6065307"),
    },
];

pub(super) fn declare(library: &mut Library) {
    static EXAMPLES: LazyLock<Vec<String>> = LazyLock::new(|| {
        MAPPINGS.iter().map(|mapping| format!("({} {})", mapping.name, mapping.example.0)).collect()
    });
    for (mapping, source) in MAPPINGS.iter().zip(EXAMPLES.iter()) {
        let builtin = library.declare(mapping.name, mapping.help).example(source, mapping.example.1);
        for count in mapping.parameters.0..=mapping.parameters.1 {
            builtin.add(of_numbers(count + 1, |x| (mapping.apply)(x[0], &x[1..])));
        }
        if let Some(lowering) = mapping.lower {
            builtin.lowered(lower::on_doubles(lowering));
        }
    }
}

/// Unlike `f64::clamp`, this takes any bounds.
pub(super) fn clip(x: f64, low: f64, high: f64) -> f64 {
    if x < low {
        low
    } else if x > high {
        high
    } else {
        x
    }
}

fn log(x: f64) -> f64 {
    if x <= 0.0 { LOG_OF_ZERO } else { Function::Log.apply(x) }
}

fn decibels(x: f64, _: &[f64]) -> f64 {
    if x <= 0.0 {
        LEAST_DECIBELS
    } else {
        clip(Function::Log10.apply(x) * 20.0, LEAST_DECIBELS, f64::INFINITY)
    }
}

fn octaves(ratio: f64) -> f64 {
    Function::Log2.apply(ratio)
}

fn tuning(parameters: &[f64]) -> f64 {
    parameters.first().copied().unwrap_or(440.0)
}

/// How far `x` is along the way, from 0 to 1. A way of no length is a step.
fn progress(x: f64, from: f64, to: f64) -> f64 {
    if to - from == 0.0 { f64::from(x > from) } else { clip((x - from) / (to - from), 0.0, 1.0) }
}

fn linscale(x: f64, parameters: &[f64]) -> f64 {
    let &[a, b, c, d] = parameters else { return f64::NAN };
    c + progress(x, a, b) * (d - c)
}

fn exscale(x: f64, parameters: &[f64]) -> f64 {
    let &[a, b, c, d, base] = parameters else { return f64::NAN };
    let linear = progress(x, a, b);
    let curved = if base == 1.0 { linear } else { (Function2::Pow.apply(base, linear) - 1.0) / (base - 1.0) };
    c + curved * (d - c)
}

fn delta(x: f64, parameters: &[f64]) -> f64 {
    let &[a, b, c, d, middle, ref width @ ..] = parameters else { return f64::NAN };
    let half = width.first().map_or(0.0, |width| width / 2.0);
    if x < middle - half {
        linscale(x, &[a, middle - half, c, d])
    } else if x <= middle + half {
        d
    } else {
        linscale(x, &[middle + half, b, d, c])
    }
}

fn gauss(x: f64, parameters: &[f64]) -> f64 {
    let &[mu, sigma] = parameters else { return f64::NAN };
    let deviations = (x - mu) / sigma;
    Function::Exp.apply(-0.5 * deviations * deviations)
}
