//! Random kernels, with conditionals, rows given up, many live values, and inputs of every kind.

use deferent_kernel::*;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::check::*;

const KERNELS: u64 = 600;

#[test]
fn random_kernels_agree_with_the_reference() {
    for seed in 0..KERNELS {
        // Every length of tail, with and without whole blocks before it.
        let rows = 1 + seed as usize % 48 + if seed % 7 == 0 { 500 } else { 0 };
        let (kernel, inputs) = Generator::new(seed).kernel(rows);
        check(&kernel, &inputs, rows, &format!("seed {seed}"));
    }
}

struct Generator {
    rng: SmallRng,
    builder: Builder,
    /// The registers so far. Those of an arm mostly leave with it, so that arms have work of their own.
    regs: Vec<Reg>,
}

impl Generator {
    fn new(seed: u64) -> Self {
        Self { rng: SmallRng::seed_from_u64(seed), builder: Builder::default(), regs: Vec::new() }
    }

    fn kernel(mut self, rows: usize) -> (Kernel, Vec<Vec<Scalar>>) {
        let inputs = (0..self.rng.random_range(4..24)).map(|n| self.input(TYPES[n % 4], rows)).collect();
        let size = self.choose(&[3, 20, 150]);
        self.grow(size, 0);
        let outputs = match self.rng.random_range(0..3) {
            0 => {
                (0..self.rng.random_range(2..8)).map(|_| *self.regs.choose(&mut self.rng).unwrap()).collect()
            }
            _ => vec![self.digest(0)],
        };
        (self.builder.finish(&outputs), inputs)
    }

    fn input(&mut self, ty: Type, rows: usize) -> Vec<Scalar> {
        let uniform = self.rng.random_ratio(1, 4);
        self.regs.push(self.builder.input(Input { ty, uniform }));
        (0..if uniform { 1 } else { rows }).map(|_| self.value(ty)).collect()
    }

    fn value(&mut self, ty: Type) -> Scalar {
        if ty == Type::Bool || self.rng.random_ratio(1, 8) {
            self.choose(&edge_values(ty))
        } else {
            Scalar::Double(self.rng.random_range(-9.0..9.0)).convert(ty)
        }
    }

    fn grow(&mut self, size: usize, nesting: usize) {
        for _ in 0..size {
            let reg = std::iter::repeat_with(|| self.operation(nesting)).flatten().next();
            self.regs.extend(reg);
        }
    }

    fn operation(&mut self, nesting: usize) -> Option<Reg> {
        let ty = self.choose(&TYPES);
        let (a, b) = (self.operand(ty), self.operand(ty));
        let (unary, binary) = (self.choose(&unary_ops()), self.choose(&binary_ops()));
        match self.rng.random_range(0..20) {
            0 if nesting < 3 => self.conditional(ty, nesting + 1),
            0..7 => self.builder.unary(unary, a),
            _ => self.builder.binary(binary, a, b),
        }
    }

    fn conditional(&mut self, ty: Type, nesting: usize) -> Option<Reg> {
        let test = self.operand(Type::Bool);
        let (a, b) = (self.arm(test, true, ty, nesting)?, self.arm(test, false, ty, nesting)?);
        self.builder.select(test, a, b)
    }

    fn arm(&mut self, test: Reg, wanted: bool, ty: Type, nesting: usize) -> Option<Reg> {
        let (outside, first) = (self.builder.enter_arm(test, wanted)?, self.regs.len());
        let size = self.rng.random_range(0..8);
        self.grow(size, nesting);
        if self.rng.random_ratio(1, 12) {
            let divisor = self.operand(Type::Int);
            self.builder.give_up_if_zero(divisor)?;
        }
        let digest = self.digest(first);
        self.builder.leave_arm(outside);
        self.regs.truncate(first + usize::from(self.rng.random_ratio(1, 4)));
        Some(if size == 0 { self.operand(ty) } else { self.builder.convert(digest, ty) })
    }

    fn operand(&mut self, ty: Type) -> Reg {
        if self.rng.random_ratio(1, 8) {
            let value = self.value(ty);
            return self.builder.constant(value);
        }
        let candidates: Vec<Reg> = self.regs.iter().copied().filter(|reg| reg.ty() == ty).collect();
        self.choose(&candidates)
    }

    /// A long that depends on every register from `first` on, and so keeps them all alive until now.
    fn digest(&mut self, first: usize) -> Reg {
        let builder = &mut self.builder;
        let (scale, zero) = (builder.constant(Scalar::Double(1e9)), builder.whole(0, Type::Long));
        let mix = |digest, &reg: &Reg| {
            let scaled = builder.binary(BinaryOp::Mul, reg, scale).unwrap_or(reg);
            let term = builder.convert(scaled, Type::Long);
            builder.binary(BinaryOp::Sub, term, digest).unwrap()
        };
        self.regs[first..].iter().rev().fold(zero, mix)
    }

    fn choose<T: Copy>(&mut self, options: &[T]) -> T {
        *options.choose(&mut self.rng).unwrap()
    }
}
