//! Writes a listing as a function of the System V ABI.
//!
//! | register | holds |
//! | --- | --- |
//! | `rdi`, or `rbx` if there is a frame | the base of [`Address::Argument`] |
//! | `rsi` | a loop's table of blocks |
//! | `rdx`, `rcx` | the bytes in each block, and the offset of the current rows |
//! | `rax`, `k1` | what one action needs for itself; `rax` finally says whether a row gave up |

use iced_x86::Register::{EAX, ECX, K1, RAX, RBX, RCX, RDI, RDX, RIP, RSI, RSP, XMM0, YMM0, ZMM0};
use iced_x86::{Code, Instruction, MemoryOperand, OpKind, Register};
use rustc_hash::FxHashMap;

use super::allocate::{Action, Allocation, Location, allocate};
use super::assembler::{Assembler, Jump};
use super::listing::{Address, Kind, Listing};
use super::opcodes::{COPY, LOAD, Opcode, STORE, Shape, Width};

/// Room for 4,096 spilled values of one row. A fused loop is too short to need as much.
const MAX_FRAME_BYTES: usize = 32 << 10;
const PAGE_BYTES: usize = 4096;

/// Appends the function, a loop unless it has one lane, and gives its entry; `None` if its frame is too large.
pub fn function(assembler: &mut Assembler, listing: &Listing, width: Width) -> Option<usize> {
    let Allocation { actions, spill_slots } = allocate(listing, width);
    let spill_bytes = (spill_slots * width.bytes()).next_multiple_of(16);
    if spill_bytes > MAX_FRAME_BYTES {
        return None;
    }
    let calls = actions.iter().any(|action| matches!(action, Action::Call(_)));
    let frame = (calls || spill_bytes > 0).then_some(spill_bytes);
    let constants = write_constants(assembler, listing, width);
    let entry = assembler.position();
    let mut emitter = Emitter { assembler, width, frame, constants, open_jumps: Vec::new() };
    emitter.enter();
    if width == Width::One {
        actions.iter().for_each(|action| emitter.action(action));
    } else {
        emitter.repeat(&actions);
    }
    emitter.leave();
    Some(entry)
}

/// Writes each constant as a whole vector, and gives its position by its bits.
fn write_constants(assembler: &mut Assembler, listing: &Listing, width: Width) -> FxHashMap<u64, usize> {
    let mut positions = FxHashMap::default();
    assembler.align();
    for step in &listing.steps {
        if let Kind::Memory(Address::Constant(bits)) = step.kind {
            positions.insert(bits, assembler.position());
            assembler.data(&[bits.to_le_bytes(); 8].as_flattened()[..width.bytes().max(16)]);
        }
    }
    assembler.align();
    positions
}

struct Emitter<'a> {
    assembler: &'a mut Assembler,
    width: Width,
    /// The bytes for spills; `None` if the function needs no stack at all.
    frame: Option<usize>,
    constants: FxHashMap<u64, usize>,
    /// The jump past each arm that has begun and not ended.
    open_jumps: Vec<Jump>,
}

impl Emitter<'_> {
    fn enter(&mut self) {
        let Some(frame) = self.frame else { return };
        // The push also aligns the stack for calls.
        self.assembler.emit(Instruction::with1(Code::Push_r64, RBX));
        self.assembler.emit(Instruction::with2(Code::Mov_r64_rm64, RBX, RDI));
        // Each page is touched in turn, so that no frame can skip the stack's guard.
        let top = MemoryOperand::with_base(RSP);
        for _ in 0..frame / PAGE_BYTES {
            self.assembler.emit(Instruction::with2(Code::Sub_rm64_imm32, RSP, PAGE_BYTES as i32));
            self.assembler.emit(Instruction::with2(Code::Mov_rm64_r64, top, RAX));
        }
        if frame % PAGE_BYTES > 0 {
            self.assembler.emit(Instruction::with2(Code::Sub_rm64_imm32, RSP, (frame % PAGE_BYTES) as i32));
        }
    }

    fn leave(&mut self) {
        if let Some(frame) = self.frame {
            if frame > 0 {
                self.assembler.emit(Instruction::with2(Code::Add_rm64_imm32, RSP, frame as i32));
            }
            self.assembler.emit(Instruction::with1(Code::Pop_r64, RBX));
        }
        self.assembler.emit(Ok(Instruction::with(Code::Retnq)));
    }

    fn repeat(&mut self, body: &[Action]) {
        self.assembler.emit(Instruction::with2(Code::Xor_r32_rm32, ECX, ECX));
        let top = self.assembler.position();
        body.iter().for_each(|action| self.action(action));
        self.assembler.emit(Instruction::with2(Code::Add_rm64_imm8, RCX, self.width.bytes() as i32));
        self.assembler.emit(Instruction::with2(Code::Cmp_r64_rm64, RCX, RDX));
        self.assembler.emit(Instruction::with_branch(Code::Jb_rel32_64, top as u64));
        self.assembler.emit(Ok(Instruction::with(Code::VEX_Vzeroupper)));
    }

    fn action(&mut self, action: &Action) {
        let instruction = match *action {
            Action::Move { to, from: Location::Register(from) } => {
                Instruction::with2(COPY.code(self.width), self.vector(to), self.vector(from))
            }
            Action::Move { to, from: Location::Memory(from) } => {
                Instruction::with2(LOAD.code(self.width), self.vector(to), self.memory(from))
            }
            Action::Store { to, from } => {
                Instruction::with2(STORE.code(self.width), self.memory(to), self.vector(from))
            }
            Action::Call(function) => {
                self.assembler.emit(Instruction::with2(Code::Mov_r64_imm64, RAX, function as u64));
                Instruction::with1(Code::Call_rm64, RAX)
            }
            Action::GiveUpIf(Some(test)) => {
                Instruction::with2(Code::VEX_Vmovq_rm64_xmm, RAX, self.vector(test))
            }
            Action::GiveUpIf(None) => Instruction::with2(Code::Xor_r32_rm32, EAX, EAX),
            Action::Compute { opcode, to, ref operands } => return self.compute(opcode, to, operands),
            Action::If(test) => return self.begin_arm(test),
            Action::Else => return self.end_arm(true),
            Action::EndIf => return self.end_arm(false),
        };
        self.assembler.emit(instruction);
    }

    fn begin_arm(&mut self, test: usize) {
        self.assembler.emit(Instruction::with2(Code::VEX_Vmovq_rm64_xmm, RAX, self.vector(test)));
        self.assembler.emit(Instruction::with2(Code::Test_rm32_r32, EAX, EAX));
        self.open_jumps.push(self.assembler.jump_forward(Code::Je_rel32_64));
    }

    fn end_arm(&mut self, another_follows: bool) {
        let past_this = self.open_jumps.pop().expect("an arm has begun");
        if another_follows {
            self.open_jumps.push(self.assembler.jump_forward(Code::Jmp_rel32_64));
        }
        self.assembler.land(past_this);
    }

    /// AVX-512 compares into a mask register, and blends by one. The narrower forms use vectors for both.
    fn compute(&mut self, opcode: Opcode, to: usize, operands: &[Location]) {
        let to = self.vector(to);
        match (opcode.shape, self.width, operands) {
            // The scalar forms take their upper lane from one more operand.
            (Shape::Unary, Width::One, &[a]) => self.encode(opcode, to, &[a, a], Register::None),
            (Shape::Compare, Width::Eight, _) => {
                self.encode(opcode, K1, operands, Register::None);
                self.assembler.emit(Instruction::with2(Code::EVEX_Vpmovm2q_zmm_kr, to, K1));
            }
            (Shape::Blend, Width::Eight, &[a, b, Location::Register(test)]) => {
                self.assembler.emit(Instruction::with2(Code::EVEX_Vpmovq2m_kr_zmm, K1, self.vector(test)));
                self.encode(opcode, to, &[a, b], K1);
            }
            _ => self.encode(opcode, to, operands, Register::None),
        }
    }

    fn encode(&mut self, opcode: Opcode, to: Register, operands: &[Location], mask: Register) {
        let mut instruction = Instruction::default();
        instruction.set_code(opcode.code(self.width));
        instruction.set_op0_register(to);
        instruction.set_op_mask(mask);
        for (position, &operand) in (1..).zip(operands) {
            match operand {
                Location::Register(register) => instruction.set_op_register(position, self.vector(register)),
                Location::Memory(address) => set_memory(&mut instruction, position, self.memory(address)),
            }
        }
        if let Some(immediate) = opcode.immediate {
            instruction.set_op_kind(operands.len() as u32 + 1, OpKind::Immediate8);
            instruction.set_immediate8(immediate);
        }
        self.assembler.emit(Ok(instruction));
    }

    fn vector(&self, number: usize) -> Register {
        [XMM0, YMM0, ZMM0][self.width as usize] + number as u32
    }

    /// The operand for `address`, valid until `rax` next changes.
    fn memory(&mut self, address: Address) -> MemoryOperand {
        let at = |base, offset: usize| MemoryOperand::with_base_displ(base, offset as i64);
        match address {
            Address::Constant(bits) => at(RIP, self.constants[&bits]),
            Address::Argument(offset) => at(if self.frame.is_some() { RBX } else { RDI }, offset),
            Address::Spill(slot) => at(RSP, slot * self.width.bytes()),
            Address::Block(block) => {
                let entry = at(RSI, block * size_of::<usize>());
                self.assembler.emit(Instruction::with2(Code::Mov_r64_rm64, RAX, entry));
                MemoryOperand::with_base_index(RAX, RCX)
            }
        }
    }
}

fn set_memory(instruction: &mut Instruction, position: u32, memory: MemoryOperand) {
    instruction.set_op_kind(position, OpKind::Memory);
    instruction.set_memory_base(memory.base);
    instruction.set_memory_index(memory.index);
    instruction.set_memory_displ_size(memory.displ_size);
    instruction.set_memory_displacement64(memory.displacement.cast_unsigned());
}
