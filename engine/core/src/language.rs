//! What the core asks of a language.

use std::sync::Arc;

use deferent_kernel::{Builder, Reg, Type};

use crate::{
    BinaryOp, Builtin, Closure, Conditional, Context, Frame, Host, Label, Layout, Lexicon, Library, Limits,
    NodeId, Overload, Result, Tree, UnaryOp, Value,
};

/// One parsed line: an expression, and perhaps the variable that receives its value.
#[derive(Debug)]
pub struct Statement {
    /// The variable assigned to.
    pub target: Option<Label>,
    /// The expression.
    pub tree: Tree,
}

/// An operation that the evaluator and the kernel may each carry out.
#[derive(Clone, Debug)]
pub enum Step {
    /// A prefix operator.
    Unary(UnaryOp),
    /// An infix operator.
    Binary(BinaryOp),
    /// A call of a built-in.
    Call(Arc<Builtin>),
}

/// A parser, the rules of its operators, a library and a printer.
pub trait Language: Sync {
    // Reading

    /// Parses one statement.
    fn parse(&self, source: &str, limits: &Limits) -> Result<Statement>;

    /// What it takes to find where a statement ends.
    fn lexicon(&self) -> &'static Lexicon;

    /// The built-in functions.
    fn library(&self) -> &'static Library;

    /// The built-in methods. The first parameter of each is its receiver.
    fn methods(&self) -> &'static Library;

    /// The value of a built-in constant, if there is one of this name.
    fn constant(&self, name: &str, host: &dyn Host) -> Option<Value>;

    /// The names of the built-in constants.
    fn constant_names(&self) -> Vec<&'static str>;

    /// Makes a host's value into one that the language could have built.
    fn adopt(&self, cx: &mut Context, value: Value) -> Result<Value>;

    // Evaluating

    /// Applies a prefix operator.
    fn unary(&self, cx: &mut Context, op: UnaryOp, operand: Value) -> Result<Value>;

    /// Applies an infix operator.
    fn binary(&self, cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value>;

    /// Whether a condition holds.
    fn truth(&self, condition: &Value) -> Result<bool>;

    /// Chooses among a built-in's overloads, converts the arguments and calls it.
    fn call(&self, cx: &mut Context, builtin: &Builtin, arguments: &mut [Value]) -> Result<Value>;

    /// Gives the meaning of `target(arguments)` where the target is no function.
    fn index(&self, target: &Value, arguments: &[Value]) -> Result<Value>;

    /// Looks at the branch that a conditional will not take. What this gives is passed to
    /// [`Language::reconcile`]. It may depend on the types in `frame`, but not on its values.
    fn skipped_branch(
        &self,
        _cx: &mut Context,
        _frame: &Frame,
        _conditional: &Conditional,
        _branch: NodeId,
    ) -> Result<Option<Value>> {
        Ok(None)
    }

    /// Adjusts the value of the branch that was taken to the one that was not.
    fn reconcile(&self, _cx: &mut Context, taken: Value, _skipped: &Value) -> Result<Value> {
        Ok(taken)
    }

    /// Vets a function value that was just defined, outside any other function.
    fn check_function(&self, _cx: &mut Context, _function: &Closure) -> Result<()> {
        Ok(())
    }

    // Compiling

    /// The kernel operations for a step on single numbers. They must give the bits that evaluating would,
    /// and give up the rows where it would fail or warn. `None` leaves the step to the evaluator.
    fn lower(&self, builder: &mut Builder, step: &Step, operands: &[Reg]) -> Option<Reg>;

    /// The kernel operations for [`Language::truth`].
    fn lower_truth(&self, builder: &mut Builder, condition: Reg) -> Option<Reg>;

    /// Whether a step on such operands is the step on single numbers, done for each element.
    fn is_elementwise(&self, step: &Step, operands: &[(Layout, Type)]) -> bool;

    // Describing

    /// The value as the language prints it.
    fn print(&self, value: &Value, out: &mut String);

    /// The name of the value's type.
    fn type_name(&self, value: &Value) -> String;

    /// How one overload of a built-in is shown to users.
    fn signature(&self, builtin: &Builtin, overload: &Overload, is_method: bool) -> String;

    /// Finds what is wrong with an expression without evaluating it. Gives a sample of the type that it
    /// would have, if the language can tell.
    fn check(&self, cx: &mut Context, frame: &Frame) -> Result<Option<Value>>;
}
