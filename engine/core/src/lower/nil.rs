//! Nil in the kernel: a second register says on which rows a number is missing.

use deferent_kernel::{self as kernel, Builder, Reg};

use super::{Lowerer, Operand};
use crate::{Context, Value};

/// A number on each row, or perhaps nil.
#[derive(Clone, Copy, Debug)]
pub struct Nullable {
    /// The number. It means nothing where it is nil.
    pub value: Reg,
    /// True where it is nil; `None` if it never is.
    pub is_nil: Option<Reg>,
}

impl From<Reg> for Nullable {
    fn from(value: Reg) -> Self {
        Self { value, is_nil: None }
    }
}

impl Nullable {
    /// True where any of them is nil.
    pub fn any_nil(builder: &mut Builder, all: &[Self]) -> Option<Reg> {
        all.iter()
            .filter_map(|one| one.is_nil)
            .reduce(|a, b| builder.binary(kernel::BinaryOp::Or, a, b).unwrap_or(a))
    }
}

impl Lowerer<'_, '_> {
    /// What an operation gives whichever of its operands are nil: nil again, or one number, as `==` gives false.
    /// The evaluator is asked, on samples, so no language states its rules twice.
    pub(super) fn result_for_nil(
        &mut self,
        operands: &[Operand],
        ty: kernel::Type,
        evaluate: impl Fn(&mut Context, &mut [Value]) -> crate::Result<Value>,
    ) -> Option<Option<kernel::Scalar>> {
        const MOST_OPERANDS: usize = 4;
        let language = self.cx.language;
        let may_be_nil = |position: usize| {
            matches!(operands[position], Operand::Varying(Nullable { is_nil: Some(_), .. }))
        };
        let is_alone = operands.iter().filter(|operand| operand.known().is_none()).count() == 1;
        let choices = (operands.len() <= MOST_OPERANDS).then_some(1..1_usize << operands.len())?;
        let choices = choices.filter(|nils| {
            (0..operands.len()).all(|position| nils >> position & 1 == 0 || may_be_nil(position))
        });
        let mut results = choices.map(|nils| {
            let sample = |(position, operand): (usize, &Operand)| {
                if nils >> position & 1 == 1 {
                    language.nil_like(&operand.sample())
                } else {
                    Some(operand.sample())
                }
            };
            let mut samples: Vec<Value> = operands.iter().enumerate().map(sample).collect::<Option<_>>()?;
            let result = evaluate(self.cx, &mut samples).ok()?;
            let is_like = |nil: Value| language.type_name(&nil) == language.type_name(&result);
            match result.to_scalar() {
                Some(fixed) => {
                    (fixed.ty() == ty && (is_alone || ty == kernel::Type::Bool)).then_some(Some(fixed))
                }
                None => (result.is_nil() && language.nil_like(&ty.zero().into()).is_some_and(is_like))
                    .then_some(None),
            }
        });
        let first = results.next()??;
        results.all(|result| result == Some(first)).then_some(first)
    }
}
