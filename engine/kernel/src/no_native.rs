//! Stands in for the machine-code back end on platforms that have none.

#![allow(unsafe_code, reason = "has the same signatures as the real one")]

use crate::backend::Backend;
use crate::ir::{Kernel, Op};
use crate::plan::{Chunk, Plan};
use crate::word::Word;

pub fn can_fuse(_: Op) -> bool {
    false
}

#[derive(Default)]
pub struct Row;

impl Row {
    pub fn new(_: &Kernel, _: Backend) -> Option<Self> {
        None
    }

    pub fn run(&self, _: &[Word]) -> Option<Word> {
        None
    }
}

pub enum Loops {}

impl Loops {
    pub fn new(_: &Kernel, _: &Plan, _: Backend) -> Option<Self> {
        None
    }

    pub unsafe fn run(&self, _: usize, _: *const Chunk, _: *const *mut Chunk, _: usize) {
        match *self {}
    }
}
