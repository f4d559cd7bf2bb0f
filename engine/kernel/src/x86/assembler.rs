//! Gathers constants and encoded instructions into the bytes of a mapping.

use iced_x86::{Code, Encoder, IcedError, Instruction};

/// Bytes that can be run at any address.
pub struct Assembler {
    encoder: Encoder,
    position: usize,
    /// The end of each forward jump, and its target.
    jumps: Vec<(usize, usize)>,
    failed: bool,
}

/// A forward jump whose target is yet to come.
#[must_use]
pub struct Jump(usize);

impl Assembler {
    pub fn new() -> Self {
        Self { encoder: Encoder::new(64), position: 0, jumps: Vec::new(), failed: false }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn data(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.encoder.write_u8(byte));
        self.position += bytes.len();
    }

    /// Pads with traps, to the start of a cache line.
    pub fn align(&mut self) {
        const INT3: u8 = 0xCC;
        self.data(&[INT3; 64][..self.position.wrapping_neg() % 64]);
    }

    pub fn emit(&mut self, instruction: Result<Instruction, IcedError>) {
        match instruction.and_then(|instruction| self.encoder.encode(&instruction, self.position as u64)) {
            Ok(length) => self.position += length,
            Err(_) => self.failed = true,
        }
    }

    /// `code` must be a jump with a 32-bit displacement.
    pub fn jump_forward(&mut self, code: Code) -> Jump {
        self.emit(Instruction::with_branch(code, self.position as u64));
        Jump(self.position)
    }

    pub fn land(&mut self, Jump(end): Jump) {
        self.jumps.push((end, self.position));
    }

    /// `None` if an instruction could not be encoded, as when a displacement is too large.
    pub fn finish(mut self) -> Option<Vec<u8>> {
        let mut bytes = (!self.failed).then(|| self.encoder.take_buffer())?;
        for (end, target) in self.jumps {
            bytes[end - 4..end].copy_from_slice(&i32::try_from(target - end).ok()?.to_le_bytes());
        }
        Some(bytes)
    }
}
