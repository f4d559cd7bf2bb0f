//! Real functions of a real number, which give the same bits for one number, for a slice and in the kernel.

use deferent_core::kernel::{BinaryOp, Builder, Function, Reg, Scalar, UnaryOp};

/// What stands for the natural logarithm of 0: that of 1e-300.
const LN_OF_ZERO: f64 = -690.775_527_898_213_7;

#[derive(Clone, Copy)]
pub(super) enum Formula {
    Same,
    Zero,
    Sign,
    IsPositive,
    /// An operation of the kernel, and the method of `f64` that does the same.
    Exact(UnaryOp, fn(f64) -> f64),
    Elementary(Function),
    Logarithm(Logarithm),
    /// One that the kernel lacks.
    Other(fn(f64) -> f64),
}

impl Formula {
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Same => x,
            Self::Zero => 0.0,
            Self::Sign => f64::from(x > 0.0) - f64::from(x < 0.0),
            Self::IsPositive => f64::from(x > 0.0),
            Self::Exact(_, function) | Self::Other(function) => function(x),
            Self::Elementary(function) => function.apply(x),
            Self::Logarithm(logarithm) => logarithm.finish(x, logarithm.function.apply(x.abs())),
        }
    }

    pub fn apply_to_all(self, xs: &[f64]) -> Vec<f64> {
        match self {
            Self::Elementary(function) => {
                let mut results = vec![0.0; xs.len()];
                function.apply_slice(xs, &mut results);
                results
            }
            Self::Logarithm(logarithm) => logarithm.of_magnitudes(xs, f64::abs),
            _ => xs.iter().map(|&x| self.apply(x)).collect(),
        }
    }

    pub fn lower(self, builder: &mut Builder, x: Reg) -> Option<Reg> {
        let zero = constant(builder, 0.0);
        match self {
            Self::Same => Some(x),
            Self::Zero => Some(zero),
            Self::Sign => {
                let (above, below) = (one_if_less(builder, zero, x)?, one_if_less(builder, x, zero)?);
                builder.binary(BinaryOp::Sub, above, below)
            }
            Self::IsPositive => one_if_less(builder, zero, x),
            Self::Exact(op, _) => builder.unary(op, x),
            Self::Elementary(function) => builder.unary(UnaryOp::Math(function), x),
            Self::Logarithm(logarithm) => logarithm.lower(builder, x),
            Self::Other(_) => None,
        }
    }
}

/// A multiple of a logarithm of the magnitude, which is finite at 0.
#[derive(Clone, Copy)]
pub(super) struct Logarithm {
    function: Function,
    factor: f64,
    at_zero: f64,
}

impl Logarithm {
    pub const NATURAL: Self = Self { function: Function::Log, factor: 1.0, at_zero: LN_OF_ZERO };
    pub const DECIMAL: Self = Self { function: Function::Log10, factor: 1.0, at_zero: -300.0 };
    /// At 0, WRspice scales the natural logarithm rather than the decimal one.
    pub const DECIBELS: Self = Self { function: Function::Log10, factor: 20.0, at_zero: 20.0 * LN_OF_ZERO };

    /// Works a block at a time, so that the magnitudes never leave the cache.
    pub fn of_magnitudes<T: Copy>(self, numbers: &[T], magnitude: impl Fn(T) -> f64) -> Vec<f64> {
        const BLOCK: usize = 256;
        let mut results = Vec::with_capacity(numbers.len());
        let (mut sizes, mut logarithms) = ([0.0; BLOCK], [0.0; BLOCK]);
        for block in numbers.chunks(BLOCK) {
            let (sizes, logarithms) = (&mut sizes[..block.len()], &mut logarithms[..block.len()]);
            sizes.iter_mut().zip(block).for_each(|(size, &number)| *size = magnitude(number));
            self.function.apply_slice(sizes, logarithms);
            results.extend(sizes.iter().zip(&*logarithms).map(|(&size, &log)| self.finish(size, log)));
        }
        results
    }

    fn finish(self, x: f64, logarithm: f64) -> f64 {
        if x == 0.0 { self.at_zero } else { self.factor * logarithm }
    }

    fn lower(self, builder: &mut Builder, x: Reg) -> Option<Reg> {
        let [zero, factor, at_zero] = [0.0, self.factor, self.at_zero].map(|value| constant(builder, value));
        let size = builder.unary(UnaryOp::Abs, x)?;
        let mut result = builder.unary(UnaryOp::Math(self.function), size)?;
        if self.factor != 1.0 {
            result = builder.binary(BinaryOp::Mul, factor, result)?;
        }
        let is_zero = builder.binary(BinaryOp::Eq, x, zero)?;
        builder.select(is_zero, at_zero, result)
    }
}

pub(super) fn constant(builder: &mut Builder, value: f64) -> Reg {
    builder.constant(Scalar::Double(value))
}

fn one_if_less(builder: &mut Builder, a: Reg, b: Reg) -> Option<Reg> {
    let is_less = builder.binary(BinaryOp::Lt, a, b)?;
    Some(builder.convert(is_less, a.ty()))
}
