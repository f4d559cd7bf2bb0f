//! What each operation means. Constant folding uses this, and the back ends are tested against it.

use crate::ir::{BinaryOp, Kernel, Op, Scalar, Type, UnaryOp};
use Scalar::{Bool, Double, Int, Long};

impl Scalar {
    /// The value in another type, as [`UnaryOp::Convert`] gives it.
    pub fn convert(self, to: Type) -> Self {
        match (self, to) {
            (Double(x), Type::Bool) => Bool(x != 0.0),
            (Double(x), Type::Int) => Int(x as i32),
            (Double(x), Type::Long) => Long(x as i64),
            (Double(_), Type::Double) => self,
            (_, Type::Bool) => Bool(self.to_bits() != 0),
            (_, Type::Int) => Int(self.to_bits() as i32),
            (_, Type::Long) => Long(self.to_bits() as i64),
            (_, Type::Double) => Double(self.to_bits() as i64 as f64),
        }
    }
}

impl UnaryOp {
    /// The result, or `None` if the operation does not take this type.
    pub fn apply(self, a: Scalar) -> Option<Scalar> {
        Some(match (self, a) {
            (Self::Convert(to), _) => a.convert(to),
            (Self::Neg, Int(n)) => Int(n.wrapping_neg()),
            (Self::Neg, Long(n)) => Long(n.wrapping_neg()),
            (Self::Neg, Double(x)) => Double(-x),
            (Self::Abs, Int(n)) => Int(n.wrapping_abs()),
            (Self::Abs, Long(n)) => Long(n.wrapping_abs()),
            (Self::Abs, Double(x)) => Double(x.abs()),
            (Self::Not, Bool(b)) => Bool(!b),
            (Self::Not, Int(n)) => Int(!n),
            (Self::Not, Long(n)) => Long(!n),
            (Self::Sqrt, Double(x)) => Double(x.sqrt()),
            (Self::Floor, Double(x)) => Double(x.floor()),
            (Self::Ceil, Double(x)) => Double(x.ceil()),
            (Self::Trunc, Double(x)) => Double(x.trunc()),
            (Self::RoundEven, Double(x)) => Double(x.round_ties_even()),
            (Self::Math(function), Double(x)) => Double(function.apply(x)),
            _ => return None,
        })
    }
}

impl BinaryOp {
    /// The result, or `None` if the operation does not take these types.
    #[inline]
    pub fn apply(self, a: Scalar, b: Scalar) -> Option<Scalar> {
        match (a, b) {
            (Bool(a), Bool(b)) => self.on_booleans(a, b).map(Bool),
            (Int(a), Int(b)) => self.on_ints(a, b),
            (Long(a), Long(b)) => self.on_longs(a, b),
            (Double(a), Double(b)) => self.on_doubles(a, b),
            _ => None,
        }
    }

    fn on_booleans(self, a: bool, b: bool) -> Option<bool> {
        match self {
            Self::And => Some(a & b),
            Self::Or => Some(a | b),
            Self::Xor | Self::Ne => Some(a != b),
            Self::Eq => Some(a == b),
            _ => None,
        }
    }

    #[inline]
    fn on_ints(self, a: i32, b: i32) -> Option<Scalar> {
        let (a, b): (i64, i64) = match self {
            Self::Shl | Self::Shr => (a.into(), (b & 31).into()),
            Self::UnsignedShr => (a.cast_unsigned().into(), (b & 31).into()),
            _ => (a.into(), b.into()),
        };
        self.on_longs(a, b).map(|result| if let Long(n) = result { Int(n as i32) } else { result })
    }

    #[inline]
    fn on_longs(self, a: i64, b: i64) -> Option<Scalar> {
        Some(Long(match self {
            Self::Add => a.wrapping_add(b),
            Self::Sub => a.wrapping_sub(b),
            Self::Mul => a.wrapping_mul(b),
            Self::Div | Self::Rem if b == 0 => 0,
            Self::Div => a.wrapping_div(b),
            Self::Rem => a.wrapping_rem(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Shl => a.wrapping_shl(b as u32),
            Self::Shr => a.wrapping_shr(b as u32),
            Self::UnsignedShr => a.cast_unsigned().wrapping_shr(b as u32).cast_signed(),
            _ => return self.compare(a, b),
        }))
    }

    #[inline]
    fn on_doubles(self, a: f64, b: f64) -> Option<Scalar> {
        Some(Double(match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Rem => a % b,
            Self::Min | Self::Max if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Min => std::cmp::min_by(a, b, f64::total_cmp),
            Self::Max => std::cmp::max_by(a, b, f64::total_cmp),
            Self::Math(function) => function.apply(a, b),
            _ => return self.compare(a, b),
        }))
    }

    #[inline]
    fn compare<T: PartialOrd>(self, a: T, b: T) -> Option<Scalar> {
        Some(Bool(match self {
            Self::Eq => a == b,
            Self::Ne => a != b,
            Self::Lt => a < b,
            Self::Le => a <= b,
            _ => return None,
        }))
    }
}

impl Kernel {
    /// The outputs for one row, one operation at a time; `None` if the kernel gives the row up.
    pub fn interpret(&self, inputs: &[Scalar]) -> Option<Vec<Scalar>> {
        let mut values: Vec<Scalar> = Vec::with_capacity(self.ops.len());
        for &(op, _) in &self.ops {
            values.push(match op {
                Op::Input(position) => inputs[position],
                Op::Const(value) => value,
                Op::Unary(op, a) => op.apply(values[a.index()])?,
                Op::Binary(op, a, b) => op.apply(values[a.index()], values[b.index()])?,
                Op::Select(test, a, b) => {
                    values[if values[test.index()] == Bool(true) { a } else { b }.index()]
                }
            });
        }
        let gave_up = self.give_up.is_some_and(|reg| values[reg.index()] == Bool(true));
        (!gave_up).then(|| self.outputs.iter().map(|reg| values[reg.index()]).collect())
    }
}
