//! What the core asks of a language.

use std::path::Path;
use std::sync::Arc;

use deferent_kernel::{Builder, Reg, Type};

use crate::syntax::slip::Slip;
use crate::{
    BinaryOp, Builtin, Closure, Conditional, Context, Error, ErrorKind, Frame, Host, Label, Lexicon, Library,
    NodeId, Overload, Result, Scope, Session, Tree, UnaryOp, Value, Variables,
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

/// How the numbers of an operand are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One number, used with every element.
    Single,
    /// An array of this length.
    Array(usize),
    /// A matrix of these rows and columns.
    Matrix(usize, usize),
}

impl Layout {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Single => 1,
            Self::Array(len) => len,
            Self::Matrix(rows, columns) => rows * columns,
        }
    }
}

/// A parser, the rules of its operators, a library and a printer.
pub trait Language: Sync {
    // Reading

    /// Parses an expression, or a statement that gives one variable the value of an expression.
    fn parse(&self, cx: &mut Context, source: &str) -> Result<Statement>;

    /// What it takes to find where a statement ends.
    fn lexicon(&self) -> &'static Lexicon;

    /// The built-in functions.
    fn library(&self) -> &'static Library;

    /// The built-in methods. The first parameter of each is its receiver.
    fn methods(&self) -> Option<&'static Library> {
        None
    }

    /// Whether the name in a call may be a variable's. If not, variables and functions have separate names.
    fn variables_hide_functions(&self) -> bool {
        false
    }

    /// The value of a variable. A language with its own rules for names looks them up here.
    fn variable(&self, scope: &dyn Scope, name: &str) -> Option<Value> {
        scope.variable(name)
    }

    /// The names of the variables that the language keeps for itself.
    fn variable_names(&self, _scope: &dyn Scope) -> Vec<String> {
        Vec::new()
    }

    /// The value of a built-in constant, if there is one of this name.
    fn constant(&self, _name: &str, _host: &dyn Host) -> Option<Value> {
        None
    }

    /// The names of the built-in constants.
    fn constant_names(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// Makes a host's value into one that the language could have built.
    fn adopt(&self, cx: &mut Context, value: Value) -> Result<Value>;

    /// The missing value of the type of `sample`, if the language computes with such values.
    fn nil_like(&self, _sample: &Value) -> Option<Value> {
        None
    }

    // Statements and files

    /// Sets up what a new engine's programs must share with it.
    fn prepare(&self, _variables: &mut Variables) {}

    /// Carries out one statement.
    fn execute(&self, session: &mut Session, source: &str) -> Result<Value>;

    /// Finds what is wrong with a statement without evaluating it, and gives its type if the language can tell.
    /// The session is a scratch copy, in which to note what the statement defines.
    fn check(&self, session: &mut Session, source: &str) -> Result<Option<String>>;

    /// Whether a file is one of this language's, going by its name and its first bytes.
    fn owns_file(&self, _path: &Path, _start: &[u8]) -> bool {
        false
    }

    /// Takes in the definitions of a file.
    fn load(&self, _session: &mut Session, path: &Path) -> Result<()> {
        Err(Error::new(
            ErrorKind::Io,
            format!("cannot load {}: this language has no such files", path.display()),
        ))
    }

    /// Finds the faults in all the expressions of a file, and notes its definitions as [`Language::check`] does.
    fn check_file(&self, session: &mut Session, path: &Path) -> Vec<Error> {
        self.load(session, path).err().into_iter().collect()
    }

    // Evaluating

    /// Whether `+ - * /` and comparisons on two doubles or two ints, and `%` on two ints, are Java's.
    /// The evaluator then does them itself, but for a division by zero.
    fn has_usual_numbers(&self) -> bool {
        false
    }

    /// Applies a prefix operator.
    fn unary(&self, cx: &mut Context, op: UnaryOp, operand: Value) -> Result<Value>;

    /// Applies an infix operator.
    fn binary(&self, cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value>;

    /// Whether a condition holds.
    fn truth(&self, condition: &Value) -> Result<bool> {
        Ok(condition.to_complex().is_some_and(|z| z.re != 0.0))
    }

    /// Chooses among a built-in's overloads, converts the arguments and calls it.
    fn call(&self, cx: &mut Context, builtin: &Builtin, arguments: &mut [Value]) -> Result<Value>;

    /// Gives the meaning of `target(arguments)` where the target is no function.
    fn index(&self, target: &Value, _arguments: &[Value]) -> Result<Value> {
        Err(Error::wrong_type(format!("{} cannot be called", self.type_name(target))))
    }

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
    fn lower_truth(&self, builder: &mut Builder, condition: Reg) -> Option<Reg> {
        Some(builder.convert(condition, Type::Bool))
    }

    /// Whether a step on such operands is the step on single numbers, done for each element.
    fn is_elementwise(&self, _step: &Step, _operands: &[(Layout, Type)]) -> bool {
        false
    }

    /// Where an element-wise step has objects among its operands: an object that says what the result will say
    /// of its [`numbers`](crate::Object::numbers). Which numbers it has does not matter.
    fn shell(&self, _cx: &Context, _step: &Step, _operands: &[&Value]) -> Option<Value> {
        None
    }

    // Advising

    /// The traps in a statement, each in one line. It evaluates nothing, and gives none if the text does not parse.
    fn hints(&self, _cx: &mut Context, _source: &str) -> Vec<String> {
        Vec::new()
    }

    /// How the language spells what was probably meant at an error. This replaces the error's own help.
    fn advice(&self, _slip: &Slip) -> Option<String> {
        None
    }

    /// Whether the parser passes over this character as white space.
    fn is_blank(&self, character: char) -> bool {
        character.is_ascii_whitespace()
    }

    /// How `x` to a power is written.
    fn spell_power(&self, exponent: &str) -> String {
        format!("x^{exponent}")
    }

    // Describing

    /// The value as plain data, where that is to say more than [`Object::to_plain`](crate::Object::to_plain) does.
    fn to_data(&self, _value: &Value) -> Option<Value> {
        None
    }

    /// The value as the language prints it.
    fn print(&self, value: &Value, out: &mut String);

    /// The name of the value's type.
    fn type_name(&self, value: &Value) -> String;

    /// How one overload of a built-in is shown to users.
    fn signature(&self, builtin: &Builtin, overload: &Overload, is_method: bool) -> String;
}
