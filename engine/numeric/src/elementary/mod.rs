//! The elementary functions of doubles. Each gives the same bits for one number and for a slice.

/// A function of one double.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are those of mathematics")]
pub enum Function {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Log,
    Log10,
    Log2,
}

impl Function {
    /// The function as a pointer that machine code can call.
    pub fn pointer(self) -> extern "C" fn(f64) -> f64 {
        macro_rules! entry {
            ($f:path) => {{
                extern "C" fn entry(x: f64) -> f64 {
                    $f(x)
                }
                entry
            }};
        }
        match self {
            Self::Sin => entry!(libm::sin),
            Self::Cos => entry!(libm::cos),
            Self::Tan => entry!(libm::tan),
            Self::Asin => entry!(libm::asin),
            Self::Acos => entry!(libm::acos),
            Self::Atan => entry!(libm::atan),
            Self::Sinh => entry!(libm::sinh),
            Self::Cosh => entry!(libm::cosh),
            Self::Tanh => entry!(libm::tanh),
            Self::Exp => entry!(libm::exp),
            Self::Log => entry!(libm::log),
            Self::Log10 => entry!(libm::log10),
            Self::Log2 => entry!(libm::log2),
        }
    }

    /// The value at `x`.
    pub fn apply(self, x: f64) -> f64 {
        self.pointer()(x)
    }

    /// The value at each of `xs`, into a slice of the same length.
    pub fn apply_slice(self, xs: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(xs).for_each(|(out, &x)| *out = self.apply(x));
    }
}

/// A function of two doubles, with the special values of C99.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are those of mathematics")]
pub enum Function2 {
    Pow,
    Atan2,
    Hypot,
}

impl Function2 {
    /// The function as a pointer that machine code can call.
    pub fn pointer(self) -> extern "C" fn(f64, f64) -> f64 {
        macro_rules! entry {
            ($f:path) => {{
                extern "C" fn entry(x: f64, y: f64) -> f64 {
                    $f(x, y)
                }
                entry
            }};
        }
        match self {
            Self::Pow => entry!(libm::pow),
            Self::Atan2 => entry!(libm::atan2),
            Self::Hypot => entry!(libm::hypot),
        }
    }

    /// The value at `x` and `y`.
    pub fn apply(self, x: f64, y: f64) -> f64 {
        self.pointer()(x, y)
    }

    /// The value at each pair of `xs` and `ys`, into a slice of the same length.
    pub fn apply_slice(self, xs: &[f64], ys: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(xs.iter().zip(ys)).for_each(|(out, (&x, &y))| *out = self.apply(x, y));
    }
}
