//! Conditions, and the choice between two branches.

use super::operand::Operand;
use crate::{Conditional, Context, Frame, NodeId, Result, Value};

impl Context<'_> {
    /// Gives true, false or a failure.
    #[inline(always)]
    fn holds(&mut self, frame: &mut Frame, condition: NodeId) -> Operand {
        match self.evaluate(frame, condition) {
            known @ (Operand::True | Operand::False) => known,
            other => self.truth(other, frame, condition),
        }
    }

    fn truth(&mut self, operand: Operand, frame: &Frame, condition: NodeId) -> Operand {
        let holds = operand.into_result().and_then(|value| self.language.truth(&value));
        holds.map_or_else(|error| Operand::failure(error, frame.code.tree.span(condition)), Operand::truth)
    }

    #[inline(never)]
    pub(super) fn short_circuit(
        &mut self,
        frame: &mut Frame,
        decisive: bool,
        operands: &[NodeId],
    ) -> Operand {
        for &operand in operands {
            match (self.holds(frame, operand), decisive) {
                (Operand::True, false) | (Operand::False, true) => {}
                (decided, _) => return decided,
            }
        }
        Operand::truth(!decisive)
    }

    #[inline(never)]
    pub(super) fn conditional(&mut self, frame: &mut Frame, choice: &Conditional) -> Operand {
        let (taken, skipped) = match self.holds(frame, choice.test) {
            Operand::True => (choice.then, choice.otherwise),
            Operand::False => (choice.otherwise, choice.then),
            failure => return failure,
        };
        // This comes first, since the branch that is taken may use up arguments.
        let asked;
        let said = match choice.branch(&frame.code.tree, skipped).recall(frame) {
            Some(said) => said,
            None => match self.ask_about(frame, choice, skipped) {
                Ok(said) => {
                    asked = said;
                    &asked
                }
                Err(error) => return Operand::Failure(error),
            },
        };
        match (self.evaluate(frame, taken), said) {
            (value @ Operand::Int(_), Some(Value::Int(_)))
            | (value @ Operand::Double(_), Some(Value::Double(_)))
            | (value, None) => value,
            (value, Some(skipped)) => self.reconciled(value, skipped),
        }
    }

    #[inline(never)]
    fn reconciled(&mut self, taken: Operand, skipped: &Value) -> Operand {
        let result = taken.into_result().and_then(|value| self.language.reconcile(self, value, skipped));
        self.pay_for_work().and(result).into()
    }

    #[inline(never)]
    fn ask_about(&mut self, frame: &Frame, choice: &Conditional, skipped: NodeId) -> Result<Option<Value>> {
        let said = self.language.skipped_branch(self, frame, choice, skipped)?;
        choice.branch(&frame.code.tree, skipped).remember(frame, &said);
        Ok(said)
    }
}
