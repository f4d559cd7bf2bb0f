//! A function's instructions before registers are chosen.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::opcodes::Opcode;
use crate::word::{Lane, Word};

/// The result of the step at this position.
pub type Value = usize;

/// Somewhere in memory that holds a value.
#[derive(Clone, Copy)]
pub enum Address {
    /// The constant with these bits.
    Constant(u64),
    /// So many bytes into the first argument: a row's inputs, or a loop's uniform chunks.
    Argument(usize),
    /// The current rows of a loop's block.
    Block(usize),
    /// A slot of the stack frame.
    Spill(usize),
}

#[derive(Clone, Copy)]
pub enum Kind {
    /// Names a value in memory. It is loaded when needed, and never spilled.
    Memory(Address),
    Compute(Opcode),
    /// Calls the `extern "C"` function of one or two words at this address.
    Call(usize),
    Store(Address),
    /// Starts the arm for a true operand.
    If,
    /// Ends that arm with its value, and starts the other.
    Else,
    /// Ends the other arm with its value, and gives the value of whichever ran.
    EndIf,
    /// Ends code for one row with its output, and with whether it gives up if it ever does.
    Return,
}

pub struct Step {
    pub kind: Kind,
    pub operands: SmallVec<[Value; 3]>,
}

#[derive(Default)]
pub struct Listing {
    pub steps: Vec<Step>,
    constants: FxHashMap<u64, Value>,
}

impl Listing {
    pub fn push(&mut self, kind: Kind, operands: &[Value]) -> Value {
        self.steps.push(Step { kind, operands: SmallVec::from_slice(operands) });
        self.steps.len() - 1
    }

    pub fn memory(&mut self, address: Address) -> Value {
        self.push(Kind::Memory(address), &[])
    }

    pub fn constant(&mut self, value: impl Lane) -> Value {
        let bits = Word::to_bits(value.to_word());
        let known = self.constants.get(&bits).copied();
        let value = known.unwrap_or_else(|| self.memory(Address::Constant(bits)));
        self.constants.insert(bits, value);
        value
    }

    pub fn compute<const N: usize>(&mut self, opcode: Opcode, operands: [Value; N]) -> Value {
        self.push(Kind::Compute(opcode), &operands)
    }

    /// An instruction whose second operand is a constant.
    pub fn compute_with(&mut self, opcode: Opcode, a: Value, constant: impl Lane) -> Value {
        let b = self.constant(constant);
        self.compute(opcode, [a, b])
    }
}
