//! The slots of the code that is being run.

use std::sync::Arc;

use crate::{Code, Label, Lambda, Place, Value};

/// The code being run and the values of its slots.
#[derive(Debug)]
pub struct Frame<'a> {
    /// The code.
    pub code: &'a Arc<Code>,
    /// The function being called; `None` for the whole expression.
    pub lambda: Option<&'a Lambda>,
    /// The arguments, or the inputs.
    pub arguments: &'a mut [Value],
    /// The values that the function captured.
    pub captured: &'a [Value],
}

impl<'a> Frame<'a> {
    /// The frame of a whole expression.
    pub fn outermost(code: &'a Arc<Code>, inputs: &'a mut [Value]) -> Self {
        Self { code, lambda: None, arguments: inputs, captured: &[] }
    }

    /// The value in a slot.
    #[inline]
    pub fn get(&self, place: Place) -> &Value {
        match place {
            Place::Argument(slot) => &self.arguments[slot],
            Place::Captured(slot) => &self.captured[slot],
        }
    }

    /// The names of the arguments.
    pub fn names(&self) -> Vec<&'a Label> {
        match self.lambda {
            Some(lambda) => lambda.parameters.iter().map(|parameter| &parameter.name).collect(),
            None => self.code.inputs.iter().collect(),
        }
    }
}
