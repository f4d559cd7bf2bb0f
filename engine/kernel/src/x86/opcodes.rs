//! The vector instructions in use, each with its encoding for one, four and eight lanes.

use iced_x86::Code::{self, *};

/// How many rows an instruction works on. Every lane has 64 bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Width {
    One,
    Four,
    Eight,
}

impl Width {
    pub fn bytes(self) -> usize {
        [8, 32, 64][self as usize]
    }

    pub fn registers(self) -> usize {
        [16, 16, 32][self as usize]
    }
}

/// The operands that an instruction takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Unary,
    Binary,
    /// Two operands, and a result of all ones or all zeros.
    Compare,
    /// The value where the third operand is false, the value where it is true, and that operand.
    Blend,
}

#[derive(Clone, Copy)]
pub struct Opcode {
    pub shape: Shape,
    pub immediate: Option<u8>,
    /// Whether the form for one lane reads only that lane from memory, and not two.
    pub is_scalar: bool,
    codes: [Code; 3],
}

impl Opcode {
    pub fn code(self, width: Width) -> Code {
        self.codes[width as usize]
    }

    const fn with(self, immediate: u8) -> Self {
        Self { immediate: Some(immediate), ..self }
    }
}

const fn scalar(shape: Shape, codes: [Code; 3]) -> Opcode {
    Opcode { shape, immediate: None, is_scalar: true, codes }
}

const fn packed(shape: Shape, codes: [Code; 3]) -> Opcode {
    Opcode { shape, immediate: None, is_scalar: false, codes }
}

pub use table::*;

#[rustfmt::skip]
mod table {
    use super::Shape::*;
    use super::*;

    pub const LOAD:  Opcode = scalar(Unary, [VEX_Vmovsd_xmm_m64,      VEX_Vmovupd_ymm_ymmm256, EVEX_Vmovupd_zmm_k1z_zmmm512]);
    pub const STORE: Opcode = scalar(Unary, [VEX_Vmovsd_m64_xmm,      VEX_Vmovupd_ymmm256_ymm, EVEX_Vmovupd_zmmm512_k1z_zmm]);
    pub const COPY:  Opcode = packed(Unary, [VEX_Vmovapd_xmm_xmmm128, VEX_Vmovapd_ymm_ymmm256, EVEX_Vmovapd_zmm_k1z_zmmm512]);

    // Doubles. `MIN` and `MAX` give their second operand on a tie or a NaN.
    pub const ADD:  Opcode = scalar(Binary,  [VEX_Vaddsd_xmm_xmm_xmmm64,        VEX_Vaddpd_ymm_ymm_ymmm256,      EVEX_Vaddpd_zmm_k1z_zmm_zmmm512b64_er]);
    pub const SUB:  Opcode = scalar(Binary,  [VEX_Vsubsd_xmm_xmm_xmmm64,        VEX_Vsubpd_ymm_ymm_ymmm256,      EVEX_Vsubpd_zmm_k1z_zmm_zmmm512b64_er]);
    pub const MUL:  Opcode = scalar(Binary,  [VEX_Vmulsd_xmm_xmm_xmmm64,        VEX_Vmulpd_ymm_ymm_ymmm256,      EVEX_Vmulpd_zmm_k1z_zmm_zmmm512b64_er]);
    pub const DIV:  Opcode = scalar(Binary,  [VEX_Vdivsd_xmm_xmm_xmmm64,        VEX_Vdivpd_ymm_ymm_ymmm256,      EVEX_Vdivpd_zmm_k1z_zmm_zmmm512b64_er]);
    pub const MIN:  Opcode = scalar(Binary,  [VEX_Vminsd_xmm_xmm_xmmm64,        VEX_Vminpd_ymm_ymm_ymmm256,      EVEX_Vminpd_zmm_k1z_zmm_zmmm512b64_sae]);
    pub const MAX:  Opcode = scalar(Binary,  [VEX_Vmaxsd_xmm_xmm_xmmm64,        VEX_Vmaxpd_ymm_ymm_ymmm256,      EVEX_Vmaxpd_zmm_k1z_zmm_zmmm512b64_sae]);
    pub const SQRT: Opcode = scalar(Unary,   [VEX_Vsqrtsd_xmm_xmm_xmmm64,       VEX_Vsqrtpd_ymm_ymmm256,         EVEX_Vsqrtpd_zmm_k1z_zmmm512b64_er]);
    const ROUND:    Opcode = scalar(Unary,   [VEX_Vroundsd_xmm_xmm_xmmm64_imm8, VEX_Vroundpd_ymm_ymmm256_imm8,   EVEX_Vrndscalepd_zmm_k1z_zmmm512b64_imm8_sae]);
    const COMPARE:  Opcode = scalar(Compare, [VEX_Vcmpsd_xmm_xmm_xmmm64_imm8,   VEX_Vcmppd_ymm_ymm_ymmm256_imm8, EVEX_Vcmppd_kr_k1_zmm_zmmm512b64_imm8_sae]);

    pub const ROUND_EVEN: Opcode = ROUND.with(8);
    pub const FLOOR:      Opcode = ROUND.with(9);
    pub const CEIL:       Opcode = ROUND.with(10);
    pub const TRUNC:      Opcode = ROUND.with(11);

    pub const EQ:        Opcode = COMPARE.with(0);
    pub const LT:        Opcode = COMPARE.with(1);
    pub const LE:        Opcode = COMPARE.with(2);
    pub const UNORDERED: Opcode = COMPARE.with(3);
    pub const NE:        Opcode = COMPARE.with(4);

    // Bits. A shift by 64 or more gives zero.
    pub const AND:   Opcode = packed(Binary, [VEX_Vandpd_xmm_xmm_xmmm128,        VEX_Vandpd_ymm_ymm_ymmm256,        EVEX_Vandpd_zmm_k1z_zmm_zmmm512b64]);
    pub const OR:    Opcode = packed(Binary, [VEX_Vorpd_xmm_xmm_xmmm128,         VEX_Vorpd_ymm_ymm_ymmm256,         EVEX_Vorpd_zmm_k1z_zmm_zmmm512b64]);
    pub const XOR:   Opcode = packed(Binary, [VEX_Vxorpd_xmm_xmm_xmmm128,        VEX_Vxorpd_ymm_ymm_ymmm256,        EVEX_Vxorpd_zmm_k1z_zmm_zmmm512b64]);
    pub const SHL:   Opcode = packed(Binary, [VEX_Vpsllvq_xmm_xmm_xmmm128,       VEX_Vpsllvq_ymm_ymm_ymmm256,       EVEX_Vpsllvq_zmm_k1z_zmm_zmmm512b64]);
    pub const SHR:   Opcode = packed(Binary, [VEX_Vpsrlvq_xmm_xmm_xmmm128,       VEX_Vpsrlvq_ymm_ymm_ymmm256,       EVEX_Vpsrlvq_zmm_k1z_zmm_zmmm512b64]);
    pub const BLEND: Opcode = packed(Blend,  [VEX_Vblendvpd_xmm_xmm_xmmm128_xmm, VEX_Vblendvpd_ymm_ymm_ymmm256_ymm, EVEX_Vblendmpd_zmm_k1z_zmm_zmmm512b64]);

    // Longs. The products are those of the operands' low halves.
    pub const LONG_ADD:     Opcode = packed(Binary,  [VEX_Vpaddq_xmm_xmm_xmmm128,   VEX_Vpaddq_ymm_ymm_ymmm256,   EVEX_Vpaddq_zmm_k1z_zmm_zmmm512b64]);
    pub const LONG_SUB:     Opcode = packed(Binary,  [VEX_Vpsubq_xmm_xmm_xmmm128,   VEX_Vpsubq_ymm_ymm_ymmm256,   EVEX_Vpsubq_zmm_k1z_zmm_zmmm512b64]);
    pub const SIGNED_MUL:   Opcode = packed(Binary,  [VEX_Vpmuldq_xmm_xmm_xmmm128,  VEX_Vpmuldq_ymm_ymm_ymmm256,  EVEX_Vpmuldq_zmm_k1z_zmm_zmmm512b64]);
    pub const UNSIGNED_MUL: Opcode = packed(Binary,  [VEX_Vpmuludq_xmm_xmm_xmmm128, VEX_Vpmuludq_ymm_ymm_ymmm256, EVEX_Vpmuludq_zmm_k1z_zmm_zmmm512b64]);
    pub const LONG_EQ:      Opcode = packed(Compare, [VEX_Vpcmpeqq_xmm_xmm_xmmm128, VEX_Vpcmpeqq_ymm_ymm_ymmm256, EVEX_Vpcmpeqq_kr_k1_zmm_zmmm512b64]);
    pub const LONG_GT:      Opcode = packed(Compare, [VEX_Vpcmpgtq_xmm_xmm_xmmm128, VEX_Vpcmpgtq_ymm_ymm_ymmm256, EVEX_Vpcmpgtq_kr_k1_zmm_zmmm512b64]);
}
