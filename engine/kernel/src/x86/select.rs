//! Chooses the instructions for each operation. The same choice serves one, four and eight lanes.
//!
//! All types live in vector registers as [`Word`]s. An int is computed as a long and then wrapped.

use deferent_numeric::elementary::Function2;

use super::listing::{Kind, Listing, Value};
use super::opcodes::*;
use crate::ir::Type::{Bool, Double, Int, Long};
use crate::ir::{BinaryOp, Op, Reg, Type, UnaryOp};
use crate::operations::{self, TWO_TO_32, TWO_TO_63, WHOLE_BIAS};
use crate::word::{Lane, Word};

const LOW_HALF: i64 = u32::MAX as i64;
const TWO_TO_52: f64 = (1u64 << 52) as f64;

/// The address of the function that stands in for an operation that has no vector instructions.
pub fn callee(op: Op) -> Option<usize> {
    extern "C" fn quotient(a: Word, b: Word) -> Word {
        operations::quotient(Lane::from_word(a), Lane::from_word(b)).to_word()
    }
    extern "C" fn remainder(a: Word, b: Word) -> Word {
        operations::remainder(Lane::from_word(a), Lane::from_word(b)).to_word()
    }
    let function = match op {
        Op::Unary(UnaryOp::Math(function), _) => function.pointer() as *const (),
        Op::Binary(BinaryOp::Math(function), ..) => function.pointer() as _,
        Op::Binary(BinaryOp::Rem, Reg { ty: Double, .. }, _) => Function2::Fmod.pointer() as _,
        Op::Binary(BinaryOp::Rem, Reg { ty: Long, .. }, _) => remainder as _,
        Op::Binary(BinaryOp::Div, Reg { ty: Long, .. }, _) => quotient as _,
        _ => return None,
    };
    Some(function.expose_provenance())
}

impl Listing {
    /// The instructions for `op`, whose result has type `ty`, given the values of its operands.
    pub fn operation(&mut self, op: Op, ty: Type, operands: &[Value]) -> Value {
        let value = match (op, callee(op)) {
            (_, Some(function)) => self.push(Kind::Call(function), operands),
            (Op::Input(_), _) => unreachable!("an input is in memory"),
            (Op::Const(value), _) => self.constant(value.to_word()),
            (Op::Unary(op, a), _) => self.unary(op, a.ty, operands[0]),
            (Op::Binary(op, Reg { ty: Double, .. }, _), _) => self.on_doubles(op, operands[0], operands[1]),
            (Op::Binary(op, a, _), _) => self.on_integers(op, a.ty, operands[0], operands[1]),
            (Op::Select(..), _) => self.compute(BLEND, [operands[2], operands[1], operands[0]]),
        };
        // Multiplying by one extends the sign of the low half.
        if ty == Int && can_overflow(op) { self.compute_with(SIGNED_MUL, value, 1) } else { value }
    }

    fn unary(&mut self, op: UnaryOp, ty: Type, a: Value) -> Value {
        use UnaryOp::*;
        match (op, ty) {
            (Neg, Double) => self.compute_with(XOR, a, i64::MIN),
            (Abs, Double) => self.compute_with(AND, a, i64::MAX),
            (Neg, _) => self.subtracted_from_zero(a),
            (Abs, _) => {
                let negated = self.subtracted_from_zero(a);
                self.on_integers(BinaryOp::Max, ty, a, negated)
            }
            (Not, _) => self.not(a),
            (Sqrt, _) => self.compute(SQRT, [a]),
            (Floor, _) => self.compute(FLOOR, [a]),
            (Ceil, _) => self.compute(CEIL, [a]),
            (Trunc, _) => self.compute(TRUNC, [a]),
            (RoundEven, _) => self.compute(ROUND_EVEN, [a]),
            (Convert(to), _) => self.convert(ty, to, a),
            (Math(_), _) => unreachable!("{op:?} has a callee"),
        }
    }

    fn convert(&mut self, from: Type, to: Type, a: Value) -> Value {
        match (from, to) {
            (Bool, Int | Long) => self.compute_with(AND, a, 1),
            (Bool, Double) => self.compute_with(AND, a, 1.0),
            (Int | Long, Bool) => {
                let is_zero = self.compute_with(LONG_EQ, a, 0);
                self.not(is_zero)
            }
            (Int, Double) => {
                let biased = self.compute_with(LONG_ADD, a, WHOLE_BIAS);
                self.compute_with(SUB, biased, WHOLE_BIAS)
            }
            (Long, Double) => self.long_to_double(a),
            (Double, Bool) => self.compute_with(NE, a, 0.0),
            (Double, Int) => self.double_to_int(a),
            (Double, Long) => self.double_to_long(a),
            (Int | Long, Int | Long) | (Bool, Bool) | (Double, Double) => a,
        }
    }

    fn on_doubles(&mut self, op: BinaryOp, a: Value, b: Value) -> Value {
        use BinaryOp::*;
        let opcode = match op {
            Add => ADD,
            Sub => SUB,
            Mul => MUL,
            Div => DIV,
            Eq => EQ,
            Ne => NE,
            Lt => LT,
            Le => LE,
            Min => return self.both_ways(MIN, OR, a, b),
            Max => {
                let (larger, nan) = (self.both_ways(MAX, AND, a, b), self.compute(UNORDERED, [a, b]));
                return self.compute(OR, [larger, nan]);
            }
            _ => unreachable!("{op:?} has a callee, or takes no doubles"),
        };
        self.compute(opcode, [a, b])
    }

    /// Booleans are integers too.
    fn on_integers(&mut self, op: BinaryOp, ty: Type, a: Value, b: Value) -> Value {
        use BinaryOp::*;
        match op {
            Add => self.compute(LONG_ADD, [a, b]),
            Sub => self.compute(LONG_SUB, [a, b]),
            Mul if ty == Int => self.compute(SIGNED_MUL, [a, b]),
            Mul => self.long_product(a, b),
            And => self.compute(AND, [a, b]),
            Or => self.compute(OR, [a, b]),
            Xor => self.compute(XOR, [a, b]),
            Eq => self.compute(LONG_EQ, [a, b]),
            Lt => self.compute(LONG_GT, [b, a]),
            Ne | Le => {
                let opposite = self.compute(if op == Ne { LONG_EQ } else { LONG_GT }, [a, b]);
                self.not(opposite)
            }
            Min | Max => {
                let a_is_larger = self.compute(LONG_GT, [a, b]);
                self.compute(BLEND, if op == Min { [a, b, a_is_larger] } else { [b, a, a_is_larger] })
            }
            Shl | Shr | UnsignedShr => self.shift(op, ty, a, b),
            Div | Rem => self.divide_ints(op, a, b),
            Math(_) => unreachable!("{op:?} has a callee"),
        }
    }

    fn shift(&mut self, op: BinaryOp, ty: Type, a: Value, count: Value) -> Value {
        let count = self.compute_with(AND, count, if ty == Int { 31 } else { 63 });
        match op {
            BinaryOp::Shl => self.compute(SHL, [a, count]),
            BinaryOp::UnsignedShr => {
                let unsigned = if ty == Int { self.compute_with(AND, a, LOW_HALF) } else { a };
                self.compute(SHR, [unsigned, count])
            }
            // AVX2 has no signed shift of longs, so a negative one is inverted before and after.
            _ => {
                let zero = self.constant(0);
                let is_negative = self.compute(LONG_GT, [zero, a]);
                let inverted = self.compute(XOR, [a, is_negative]);
                let shifted = self.compute(SHR, [inverted, count]);
                self.compute(XOR, [shifted, is_negative])
            }
        }
    }

    /// Exact: a quotient of ints that is not whole is too far from a whole number to round to it.
    fn divide_ints(&mut self, op: BinaryOp, a: Value, b: Value) -> Value {
        let doubles = [a, b].map(|n| self.convert(Int, Double, n));
        let ratio = self.compute(DIV, doubles);
        let whole = self.compute(TRUNC, [ratio]);
        let mut result = self.nearest_long(whole);
        if op == BinaryOp::Rem {
            let multiple = self.compute(SIGNED_MUL, [result, b]);
            result = self.compute(LONG_SUB, [a, multiple]);
        }
        let is_defined = self.compute_with(NE, doubles[1], 0.0);
        self.compute(AND, [result, is_defined])
    }

    /// Long multiplication in base 2^32, less the term that overflows entirely.
    fn long_product(&mut self, a: Value, b: Value) -> Value {
        let cross_terms = [(a, b), (b, a)].map(|(a, b)| {
            let high = self.compute_with(SHR, a, 32);
            self.compute(UNSIGNED_MUL, [high, b])
        });
        let cross = self.compute(LONG_ADD, cross_terms);
        let terms = [self.compute_with(SHL, cross, 32), self.compute(UNSIGNED_MUL, [a, b])];
        self.compute(LONG_ADD, terms)
    }

    /// Each half becomes the fraction of a double. Taking the biases away is exact, so only the sum rounds.
    fn long_to_double(&mut self, a: Value) -> Value {
        const HIGH_BIAS: f64 = ((1u128 << 84) + (1 << 63)) as f64;
        let (high, low) = (self.compute_with(SHR, a, 32), self.compute_with(AND, a, LOW_HALF));
        let (high, low) = (self.compute_with(XOR, high, HIGH_BIAS), self.compute_with(OR, low, TWO_TO_52));
        let high = self.compute_with(SUB, high, HIGH_BIAS + TWO_TO_52);
        self.compute(ADD, [high, low])
    }

    fn double_to_int(&mut self, a: Value) -> Value {
        let whole = self.truncated_within(a, i32::MIN.into(), i32::MAX.into());
        self.nearest_long(whole)
    }

    /// AVX2 has no such conversion, so it goes by halves. 2^63 wraps, and adding true takes it back by one.
    fn double_to_long(&mut self, a: Value) -> Value {
        let whole = self.truncated_within(a, -TWO_TO_63, TWO_TO_63);
        let scaled = self.compute_with(MUL, whole, 1.0 / TWO_TO_32);
        let high = self.compute(TRUNC, [scaled]);
        let high_part = self.compute_with(MUL, high, TWO_TO_32);
        let low = self.compute(SUB, [whole, high_part]);
        let [high, low] = [high, low].map(|half| self.nearest_long(half));
        let shifted = self.compute_with(SHL, high, 32);
        let terms = [self.compute(LONG_ADD, [shifted, low]), self.compute_with(EQ, whole, TWO_TO_63)];
        self.compute(LONG_ADD, terms)
    }

    /// Zero for a NaN.
    fn truncated_within(&mut self, a: Value, least: f64, greatest: f64) -> Value {
        let is_number = self.compute(EQ, [a, a]);
        let number = self.compute(AND, [a, is_number]);
        let capped = self.compute_with(MIN, number, greatest);
        let clamped = self.compute_with(MAX, capped, least);
        self.compute(TRUNC, [clamped])
    }

    /// For magnitudes below 2^51.
    fn nearest_long(&mut self, a: Value) -> Value {
        let biased = self.compute_with(ADD, a, WHOLE_BIAS);
        self.compute_with(LONG_SUB, biased, WHOLE_BIAS)
    }

    /// The two orders differ only on a NaN or on zeros of both signs, which `merge` settles.
    fn both_ways(&mut self, choose: Opcode, merge: Opcode, a: Value, b: Value) -> Value {
        let choices = [self.compute(choose, [a, b]), self.compute(choose, [b, a])];
        self.compute(merge, choices)
    }

    fn subtracted_from_zero(&mut self, a: Value) -> Value {
        let zero = self.constant(0);
        self.compute(LONG_SUB, [zero, a])
    }

    fn not(&mut self, a: Value) -> Value {
        self.compute_with(XOR, a, true)
    }
}

/// Whether an operation with an int for its result, computed on longs, can leave the range of ints.
fn can_overflow(op: Op) -> bool {
    use BinaryOp::*;
    matches!(
        op,
        Op::Unary(UnaryOp::Neg | UnaryOp::Abs, _)
            | Op::Unary(UnaryOp::Convert(_), Reg { ty: Long, .. })
            | Op::Binary(Add | Sub | Mul | Div | Rem | Shl | UnsignedShr, ..)
    )
}
