//! What brackets and method calls evaluate to.

use deferent_core::kernel::{Builder, Reg, Scalar};
use deferent_core::{Context, Effect, Form, Record, Result, Value};

use crate::containers::{array_of, matrix_of, ranges};
use crate::dispatch;
use crate::syntax::Syntax;
use crate::type_of::type_of;
use crate::values::Union;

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
                with_bounded_type(cx, Record::new(labels.clone(), fields, *is_ordered).into())
            }
            Self::Union(label) => Ok(Union::of(label.clone(), values[0].take())),
            Self::Method { name, builtin } => dispatch::call_method(cx, name, builtin.as_deref(), values),
        }
    }

    fn part_of<'v>(&self, operand: &'v Value) -> Option<&'v Value> {
        if let (Self::Method { name, .. }, Value::Record(record)) = (self, operand)
            && record.is_quick_to_search(name)
        {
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
        !matches!(self, Self::Method { builtin: Some(builtin), .. } if builtin.effect() != Effect::Pure)
    }
}

/// A type takes several times the memory of a record, so records that hold one another many times can outgrow it.
fn with_bounded_type(cx: &mut Context, record: Value) -> Result<Value> {
    const MOST_UNCHECKED_BYTES: usize = 1 << 16;
    if record.extent().bytes > MOST_UNCHECKED_BYTES {
        type_of(&record).check_size(cx)?;
    }
    Ok(record)
}
