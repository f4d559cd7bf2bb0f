//! The kernel's form: a straight line of typed operations, each defining one register.

use std::hash::{Hash, Hasher};

use deferent_numeric::elementary::{Function, Function2};

/// The type of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// `bool`
    Bool,
    /// `i32`, wrapping
    Int,
    /// `i64`, wrapping
    Long,
    /// `f64`
    Double,
}

impl Type {
    /// Zero, or false.
    pub fn zero(self) -> Scalar {
        match self {
            Self::Bool => Scalar::Bool(false),
            Self::Int => Scalar::Int(0),
            Self::Long => Scalar::Long(0),
            Self::Double => Scalar::Double(0.0),
        }
    }

    /// Whether this is `Int` or `Long`.
    pub fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Long)
    }
}

/// A value of one of the kernel's types. Two are equal if their types and bits are.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "one variant for each `Type`")]
pub enum Scalar {
    Bool(bool),
    Int(i32),
    Long(i64),
    Double(f64),
}

impl Scalar {
    /// The value's type.
    pub fn ty(self) -> Type {
        match self {
            Self::Bool(_) => Type::Bool,
            Self::Int(_) => Type::Int,
            Self::Long(_) => Type::Long,
            Self::Double(_) => Type::Double,
        }
    }

    /// The value's bits. An `Int` is sign-extended, and true is 1.
    pub fn to_bits(self) -> u64 {
        match self {
            Self::Bool(b) => b.into(),
            Self::Int(n) => n as u64,
            Self::Long(n) => n as u64,
            Self::Double(x) => x.to_bits(),
        }
    }
}

impl PartialEq for Scalar {
    fn eq(&self, other: &Self) -> bool {
        self.ty() == other.ty() && self.to_bits() == other.to_bits()
    }
}

impl Eq for Scalar {}

impl Hash for Scalar {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_bits().hash(state);
    }
}

/// The result of one operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reg {
    pub(crate) index: u32,
    pub(crate) ty: Type,
}

impl Reg {
    /// The position of the operation that defines this register.
    pub fn index(self) -> usize {
        self.index as usize
    }

    /// The register's type.
    pub fn ty(self) -> Type {
        self.ty
    }
}

/// An operation on one register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// Of a number. A double's sign is flipped, zero's too.
    Neg,
    /// Of a number.
    Abs,
    /// Of a boolean, or of an integer's bits.
    Not,
    /// Of a double.
    Sqrt,
    /// Of a double.
    Floor,
    /// Of a double.
    Ceil,
    /// Of a double.
    Trunc,
    /// Of a double: the nearest whole number, ties to even.
    RoundEven,
    /// As Rust's `as`: a double truncates and saturates, and NaN gives 0. To `Bool`: not zero.
    Convert(Type),
    /// Of a double.
    Math(Function),
}

/// An operation on two registers of one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// Of numbers.
    Add,
    /// Of numbers.
    Sub,
    /// Of numbers.
    Mul,
    /// Of numbers. Integers truncate, and give 0 for a zero divisor.
    Div,
    /// Of numbers, with the dividend's sign. Integers give 0 for a zero divisor.
    Rem,
    /// Of numbers. NaN is passed on, and -0 is below 0.
    Min,
    /// Of numbers. NaN is passed on, and -0 is below 0.
    Max,
    /// Of booleans or integers.
    And,
    /// Of booleans or integers.
    Or,
    /// Of booleans or integers.
    Xor,
    /// Of integers. The count of any shift is taken modulo the width.
    Shl,
    /// Of integers, keeping the sign.
    Shr,
    /// Of integers, filling with zeros.
    UnsignedShr,
    /// Of any type.
    Eq,
    /// Of any type; true for NaN.
    Ne,
    /// Of numbers.
    Lt,
    /// Of numbers.
    Le,
    /// Of doubles.
    Math(Function2),
}

impl BinaryOp {
    /// Whether the result is a boolean, whatever the operands are.
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Eq | Self::Ne | Self::Lt | Self::Le)
    }
}

/// One step of a kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// The input at this position.
    Input(usize),
    /// A constant.
    Const(Scalar),
    /// An operation on one register.
    Unary(UnaryOp, Reg),
    /// An operation on two registers.
    Binary(BinaryOp, Reg, Reg),
    /// The second register if the first is true, else the third.
    Select(Reg, Reg, Reg),
}

impl Op {
    /// The registers that this operation reads.
    pub fn operands(self) -> impl Iterator<Item = Reg> {
        let operands = match self {
            Self::Input(_) | Self::Const(_) => [None; 3],
            Self::Unary(_, a) => [Some(a), None, None],
            Self::Binary(_, a, b) => [Some(a), Some(b), None],
            Self::Select(a, b, c) => [Some(a), Some(b), Some(c)],
        };
        operands.into_iter().flatten()
    }

    pub(crate) fn map_operands(self, rename: impl Fn(Reg) -> Reg) -> Self {
        match self {
            Self::Input(_) | Self::Const(_) => self,
            Self::Unary(op, a) => Self::Unary(op, rename(a)),
            Self::Binary(op, a, b) => Self::Binary(op, rename(a), rename(b)),
            Self::Select(a, b, c) => Self::Select(rename(a), rename(b), rename(c)),
        }
    }
}

/// What a kernel expects at one position of its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Input {
    /// The type of its values.
    pub ty: Type,
    /// Whether one value serves every row, so that its column has length 1.
    pub uniform: bool,
}

/// A finished formula. Operands come before their uses, and every operation is needed.
#[derive(Clone, Debug)]
pub struct Kernel {
    pub(crate) inputs: Vec<Input>,
    pub(crate) ops: Vec<(Op, Type)>,
    pub(crate) outputs: Vec<Reg>,
    /// A boolean that is true for the rows that the caller must redo.
    pub(crate) give_up: Option<Reg>,
}

impl Kernel {
    /// The operations in order, each with the type of its result.
    pub fn ops(&self) -> &[(Op, Type)] {
        &self.ops
    }

    /// The registers that hold the results.
    pub fn outputs(&self) -> &[Reg] {
        &self.outputs
    }

    pub(crate) fn op(&self, reg: Reg) -> Op {
        self.ops[reg.index()].0
    }

    /// Every register, in order.
    pub(crate) fn regs(&self) -> impl DoubleEndedIterator<Item = Reg> {
        self.ops.iter().enumerate().map(|(index, &(_, ty))| Reg { index: index as u32, ty })
    }

    /// The outputs, and then the test for giving up if there is one.
    pub(crate) fn results(&self) -> impl Iterator<Item = Reg> {
        self.outputs.iter().copied().chain(self.give_up)
    }
}
