//! The syntax that the shared tree leaves to the language.

use std::any::Any;
use std::sync::Arc;

use deferent_core::{Builtin, Form, Label};

#[derive(Debug)]
pub(crate) enum Syntax {
    /// `{a, b}`
    Array,
    /// `[a, b; c, d]`, with the cells as operands.
    Matrix { columns: usize },
    /// `[p:q:r; p:q:r]`, with three operands for each row.
    Ranges,
    /// `{a = 1}` or `[a = 1]`
    Record {
        /// The labels as the record will have them.
        labels: Arc<[Label]>,
        /// For each label, the position of its operand.
        operands: Vec<usize>,
        is_ordered: bool,
    },
    /// `{|a = 1|}`. Operands after the first are evaluated and dropped.
    Union(Label),
    /// `x.name(arguments)`, with the receiver as the first operand.
    Method { name: Label, builtin: Option<Arc<Builtin>> },
}

impl Syntax {
    pub fn record(written: Vec<Label>, is_ordered: bool) -> Self {
        let mut operands: Vec<usize> = (0..written.len()).collect();
        if !is_ordered {
            operands.sort_by_key(|&position| &written[position]);
        }
        Self::Record {
            labels: operands.iter().map(|&position| written[position].clone()).collect(),
            operands,
            is_ordered,
        }
    }

    /// Every form in a tree that this language parsed is a `Syntax`.
    pub fn of(form: &dyn Form) -> &Self {
        (form as &dyn Any).downcast_ref().expect("the parser makes no other form")
    }
}
