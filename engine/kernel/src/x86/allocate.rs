//! Chooses registers in one pass. When none is free, the value that is needed latest makes way.
//!
//! Calls clobber every vector register, and the arms of a branch may leave them in any state. So
//! before either, each live value gets a home in memory, and afterwards only the result has a register.

use smallvec::SmallVec;

use super::listing::{Address, Kind, Listing, Step, Value};
use super::opcodes::{Opcode, Shape, Width};

/// The number of a vector register.
pub type Register = usize;

/// The next use of a value that has no more.
const NEVER: usize = usize::MAX;

#[derive(Clone, Copy)]
pub enum Location {
    Register(Register),
    Memory(Address),
}

/// A step with its registers. Calls, arms and functions leave their values in register 0.
pub enum Action {
    Move {
        to: Register,
        from: Location,
    },
    Store {
        to: Address,
        from: Register,
    },
    /// Only the last operand can be in memory.
    Compute {
        opcode: Opcode,
        to: Register,
        operands: SmallVec<[Location; 3]>,
    },
    Call(usize),
    If(Register),
    Else,
    EndIf,
    /// Sets the flag that a row's code returns beside its output.
    GiveUpIf(Option<Register>),
}

pub struct Allocation {
    pub actions: Vec<Action>,
    pub spill_slots: usize,
}

pub fn allocate(listing: &Listing, width: Width) -> Allocation {
    let steps = &listing.steps;
    // Walking backwards leaves each value's first use, and notes each use's successor on the way.
    let mut next_use = vec![NEVER; steps.len()];
    let mut later_uses = vec![[NEVER; 3]; steps.len()];
    for (time, step) in steps.iter().enumerate().rev() {
        later_uses[time].iter_mut().zip(&step.operands).for_each(|(later, &value)| *later = next_use[value]);
        step.operands.iter().for_each(|&value| next_use[value] = time);
    }
    let mut allocator = Allocator {
        width,
        holders: vec![None; width.registers()],
        homes: vec![None; steps.len()],
        next_use,
        later_uses,
        free_slots: Vec::new(),
        allocation: Allocation { actions: Vec::with_capacity(2 * steps.len()), spill_slots: 0 },
    };
    steps.iter().enumerate().for_each(|(time, step)| allocator.step(time, step));
    allocator.allocation
}

struct Allocator {
    width: Width,
    /// The live value in each register.
    holders: Vec<Option<Value>>,
    /// Where each value is in memory.
    homes: Vec<Option<Address>>,
    next_use: Vec<usize>,
    /// For each step, the next use of each operand after it.
    later_uses: Vec<[usize; 3]>,
    free_slots: Vec<usize>,
    allocation: Allocation,
}

impl Allocator {
    fn step(&mut self, time: usize, step: &Step) {
        let operands = &step.operands[..];
        match step.kind {
            Kind::Memory(address) => self.homes[time] = Some(address),
            Kind::Compute(opcode) => self.compute(time, opcode, operands),
            Kind::Store(to) => {
                let from = self.load(operands[0]);
                self.retire(time, operands);
                self.emit(Action::Store { to, from });
            }
            Kind::Call(function) => {
                self.pass(time, operands);
                self.emit(Action::Call(function));
                self.holders[0] = Some(time);
            }
            Kind::If => {
                let test = self.load(operands[0]);
                self.retire(time, operands);
                self.save_all();
                self.emit(Action::If(test));
            }
            Kind::Else => {
                self.pass(time, operands);
                self.emit(Action::Else);
            }
            Kind::EndIf => {
                self.pass(time, operands);
                self.emit(Action::EndIf);
                self.holders[0] = Some(time);
            }
            Kind::Return => {
                let test = operands.get(1).map(|&test| self.load(test));
                self.emit(Action::GiveUpIf(test));
                self.emit(Action::Move { to: 0, from: self.location(operands[0]) });
            }
        }
    }

    fn compute(&mut self, time: usize, opcode: Opcode, values: &[Value]) {
        let mut operands = SmallVec::new();
        for (position, &value) in values.iter().enumerate() {
            // A value that is wanted again is worth a register.
            let is_last_use = self.later_uses[time][position] == NEVER;
            operands.push(match self.location(value) {
                Location::Memory(address) if is_last_use && self.can_read(opcode, position, address) => {
                    Location::Memory(address)
                }
                _ => Location::Register(self.load(value)),
            });
        }
        // Before `retire`, so that no spill takes the slot of an operand that is yet to be read.
        let dies_in_register = |(&value, later)| later == NEVER && self.register_of(value).is_some();
        if !values.iter().zip(self.later_uses[time]).any(dies_in_register) {
            self.vacate();
        }
        self.retire(time, values);
        let to = self.vacate();
        self.holders[to] = Some(time);
        self.emit(Action::Compute { opcode, to, operands });
    }

    /// Whether the instruction can take this operand from memory, without reading past it.
    fn can_read(&self, opcode: Opcode, position: usize, address: Address) -> bool {
        let fits = self.width != Width::One || opcode.is_scalar || matches!(address, Address::Constant(_));
        fits && position == 1 && matches!(opcode.shape, Shape::Binary | Shape::Compare)
    }

    /// Puts `values` in the first registers, and gives up all others.
    fn pass(&mut self, time: usize, values: &[Value]) {
        let mut sources: SmallVec<[Location; 2]> = values.iter().map(|&value| self.location(value)).collect();
        // Slots are freed only afterwards, since a source may be one.
        self.advance(time, values);
        self.save_all();
        if let [first, second @ Location::Register(0)] = &mut sources[..] {
            let aside = if matches!(first, Location::Register(1)) { 2 } else { 1 };
            self.emit(Action::Move { to: aside, from: *second });
            *second = Location::Register(aside);
        }
        sources.into_iter().enumerate().for_each(|(to, from)| self.emit(Action::Move { to, from }));
        self.retire(time, values);
        self.holders.fill(None);
    }

    fn advance(&mut self, time: usize, operands: &[Value]) {
        operands.iter().zip(self.later_uses[time]).for_each(|(&value, later)| self.next_use[value] = later);
    }

    /// Frees the registers and slots of the operands that are not needed after this step.
    fn retire(&mut self, time: usize, operands: &[Value]) {
        self.advance(time, operands);
        for &value in operands.iter().filter(|&&value| self.next_use[value] == NEVER) {
            if let Some(register) = self.register_of(value) {
                self.holders[register] = None;
            }
            if let Some(Address::Spill(slot)) = self.homes[value].take() {
                self.free_slots.push(slot);
            }
        }
    }

    fn load(&mut self, value: Value) -> Register {
        match self.location(value) {
            Location::Register(register) => register,
            from => {
                let to = self.vacate();
                self.holders[to] = Some(value);
                self.emit(Action::Move { to, from });
                to
            }
        }
    }

    /// A free register. The current step's operands are needed soonest, so they keep theirs.
    fn vacate(&mut self) -> Register {
        self.holders.iter().position(Option::is_none).unwrap_or_else(|| {
            let next_use = |&register: &Register| self.holders[register].map(|value| self.next_use[value]);
            let register = (0..self.holders.len()).max_by_key(next_use).expect("there are registers");
            self.save(register);
            self.holders[register] = None;
            register
        })
    }

    fn save_all(&mut self) {
        (0..self.holders.len()).for_each(|register| self.save(register));
    }

    /// Spills the register's value, unless it is dead or has a home already.
    fn save(&mut self, register: Register) {
        let Some(value) = self.holders[register] else { return };
        if self.homes[value].is_none() && self.next_use[value] != NEVER {
            let slot = self.free_slots.pop().unwrap_or(self.allocation.spill_slots);
            self.allocation.spill_slots = self.allocation.spill_slots.max(slot + 1);
            self.homes[value] = Some(Address::Spill(slot));
            self.emit(Action::Store { to: Address::Spill(slot), from: register });
        }
    }

    fn location(&self, value: Value) -> Location {
        let in_memory = || Location::Memory(self.homes[value].expect("a live value is somewhere"));
        self.register_of(value).map_or_else(in_memory, Location::Register)
    }

    fn register_of(&self, value: Value) -> Option<Register> {
        self.holders.iter().position(|&holder| holder == Some(value))
    }

    fn emit(&mut self, action: Action) {
        if !matches!(action, Action::Move { to, from: Location::Register(from) } if to == from) {
            self.allocation.actions.push(action);
        }
    }
}
