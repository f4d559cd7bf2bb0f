//! Seeded arguments.

use std::ops::Range;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub struct Arguments(Xoshiro256PlusPlus);

impl Arguments {
    pub fn new() -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(1))
    }

    pub fn uniform(&mut self, range: Range<f64>) -> f64 {
        self.0.random_range(range)
    }

    /// A positive number, as likely in any of the binades as in another.
    pub fn magnitude(&mut self, exponents: Range<i32>) -> f64 {
        libm::ldexp(self.uniform(1.0..2.0), self.0.random_range(exponents))
    }

    pub fn signed(&mut self, exponents: Range<i32>) -> f64 {
        self.magnitude(exponents).copysign(self.uniform(-1.0..1.0))
    }

    /// Mostly ordinary numbers, so that registers mix the fast path and the fallback in every pattern.
    pub fn mixed(&mut self) -> f64 {
        const EDGES: [f64; 9] =
            [0.0, 5e-324, f64::MIN_POSITIVE, 1.0, 708.0, 745.0, f64::MAX, f64::INFINITY, f64::NAN];
        match self.0.random_range(0..16) {
            0 => EDGES[self.0.random_range(0..EDGES.len())].copysign(self.uniform(-1.0..1.0)),
            1 => self.signed(-1074..1024),
            2 => self.signed(-10..40),
            3..6 => self.uniform(-20.0..20.0).round(),
            6..9 => self.uniform(-1.0..1.0),
            _ => self.uniform(0.0..20.0),
        }
    }
}
