//! The syntax that the shared tree leaves to the language, and what it evaluates to.

use std::any::Any;
use std::sync::Arc;

use deferent_core::kernel::{Builder, Reg, Scalar};
use deferent_core::{Builtin, Context, Form, Label, Record, Result, Value};

use crate::values::{Union, array_of, matrix_of, ranges};
use crate::{dispatch, methods};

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

    pub fn method(name: Label) -> Self {
        Self::Method { builtin: methods::all().get(&name).cloned(), name }
    }

    /// Every form in a tree that this language parsed is a `Syntax`.
    pub fn of(form: &dyn Form) -> &Self {
        (form as &dyn Any).downcast_ref().expect("the parser makes no other form")
    }
}

impl Form for Syntax {
    fn apply(&self, cx: &mut Context, values: &mut [Value]) -> Result<Value> {
        match self {
            Self::Array => Ok(array_of(cx, values.iter_mut().map(Value::take).collect())?.into()),
            Self::Matrix { columns } => Ok(matrix_of(
                cx,
                values.len() / columns,
                *columns,
                values.iter_mut().map(Value::take).collect(),
            )?
            .into()),
            Self::Ranges => Ok(ranges(cx, values)?.into()),
            Self::Record { labels, operands, is_ordered } => {
                let fields = operands.iter().map(|&position| values[position].take()).collect();
                Ok(Record::new(labels.clone(), fields, *is_ordered).into())
            }
            Self::Union(label) => Ok(Union::of(label.clone(), values[0].take())),
            Self::Method { name, builtin } => dispatch::call_method(cx, name, builtin.as_deref(), values),
        }
    }

    fn part_of<'v>(&self, operand: &'v Value) -> Option<&'v Value> {
        if let (Self::Method { name, .. }, Value::Record(record)) = (self, operand) {
            record.get(name)
        } else {
            None
        }
    }

    fn lower(&self, builder: &mut Builder, operands: &[Reg]) -> Option<Reg> {
        let asks_for_nil =
            matches!(self, Self::Method { name, .. } if **name == *"isNil" && operands.len() == 1);
        asks_for_nil.then(|| builder.constant(Scalar::Bool(false)))
    }

    fn is_pure(&self) -> bool {
        !matches!(self, Self::Method { builtin: Some(builtin), .. } if builtin.effect() != deferent_core::Effect::Pure)
    }
}
