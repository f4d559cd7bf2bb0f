//! The expression language of Ptolemy II.
//!
//! No module imports from a row above its own.
//!
//! ```text
//! parser  advice  forms  lower  embedding  units
//! methods  library  constants                      the built-ins
//! dispatch  ops                                    calls and operators
//! containers  convert  print                       work on whole values
//! type_of  infer                                   the types of values and of expressions
//! overloads  values  types  syntax                 what there is
//! lexical  checks  properties  regex  utf16
//! ```
//!
//! This crate is internal to Deferent, and its interface may change in any release.

mod advice;
mod checks;
mod constants;
mod containers;
mod convert;
mod dispatch;
pub mod embedding;
mod forms;
mod infer;
mod lexical;
mod library;
mod lower;
mod methods;
mod ops;
mod overloads;
mod parser;
mod print;
mod properties;
mod regex;
mod syntax;
mod type_of;
mod types;
pub mod units;
mod utf16;
mod values;

use deferent_core::advice::Slip;
use deferent_core::kernel::{self, Builder, Reg};
use deferent_core::{
    BinaryOp, Builtin, Closure, Conditional, Context, Elements, Error, Frame, Host, Language, Layout,
    Lexicon, Library, NodeId, Overload, Record, Result, Session, Statement, Step, UnaryOp, Value, with_stack,
};

use overloads::Role;
use type_of::type_of;

/// The language.
#[derive(Clone, Copy, Debug)]
pub struct Ptolemy;

impl Language for Ptolemy {
    fn parse(&self, cx: &mut Context, source: &str) -> Result<Statement> {
        parser::parse(source, cx.limits)
    }

    fn lexicon(&self) -> &'static Lexicon {
        &lexical::LEXICON
    }

    fn library(&self) -> &'static Library {
        library::all()
    }

    fn methods(&self) -> Option<&'static Library> {
        Some(methods::all())
    }

    fn variables_hide_functions(&self) -> bool {
        true
    }

    fn execute(&self, session: &mut Session, source: &str) -> Result<Value> {
        let (target, value) = session.evaluate(|cx| {
            let Statement { target, tree } = self.parse(cx, source)?;
            cx.run_tree(tree, source).map(|value| (target, value))
        })?;
        match target {
            Some(name) => session.assign(name, value),
            None => Ok(value),
        }
    }

    fn check(&self, session: &mut Session, source: &str) -> Result<Option<String>> {
        let (target, sample) = session.evaluate(|cx| infer::statement_type(cx, source))?;
        let type_name = self.type_name(&sample);
        session.evaluate(|cx| cx.limits.check_output(&type_name.as_str().into()))?;
        if let Some(name) = target {
            session.variables().set(name, sample);
        }
        Ok(Some(type_name))
    }

    fn constant(&self, name: &str, host: &dyn Host) -> Option<Value> {
        constants::get(name, host)
    }

    fn constant_names(&self) -> Vec<&'static str> {
        constants::names().collect()
    }

    fn adopt(&self, cx: &mut Context, value: Value) -> Result<Value> {
        with_stack(|| match &value {
            Value::Array(array)
                if matches!(array.elements(), Elements::Boxed(_)) && array.sample().is_none() =>
            {
                let elements = values::try_collect(cx, array.iter(), |cx, element| self.adopt(cx, element))?;
                Ok(containers::array_of(cx, elements)?.into())
            }
            Value::Matrix(matrix) if matrix.cells().is_empty() => {
                Err(Error::bad_value("a matrix needs at least one row and one column"))
            }
            Value::Matrix(matrix) if type_of(&value) == types::Type::AnyMatrix => Ok(containers::matrix_of(
                cx,
                matrix.rows(),
                matrix.columns(),
                matrix.cells().elements().clone(),
            )?
            .into()),
            Value::Record(record) => {
                let fields = record
                    .values()
                    .iter()
                    .map(|field| self.adopt(cx, field.clone()))
                    .collect::<Result<_>>()?;
                Ok(Record::with_values(record, fields).into())
            }
            _ => Ok(value.clone()),
        })
    }

    fn nil_like(&self, sample: &Value) -> Option<Value> {
        Some(values::nil_of(&type_of(sample)))
    }

    fn has_usual_numbers(&self) -> bool {
        true
    }

    fn unary(&self, cx: &mut Context, op: UnaryOp, operand: Value) -> Result<Value> {
        ops::unary(cx, op, operand)
    }

    fn binary(&self, cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
        ops::binary(cx, op, left, right)
    }

    fn truth(&self, condition: &Value) -> Result<bool> {
        match *condition {
            Value::Bool(truth) => Ok(truth),
            _ => Err(Error::wrong_type(format!(
                "a condition must be a boolean, but this is {}",
                ops::describe(condition)
            ))
            .with_help("a comparison gives one, as in `x != 0`")),
        }
    }

    fn call(&self, cx: &mut Context, builtin: &Builtin, arguments: &mut [Value]) -> Result<Value> {
        dispatch::call(cx, builtin, Role::Function, arguments)
    }

    fn index(&self, target: &Value, arguments: &[Value]) -> Result<Value> {
        ops::index(target, arguments)
    }

    fn skipped_branch(
        &self,
        cx: &mut Context,
        frame: &Frame,
        choice: &Conditional,
        branch: NodeId,
    ) -> Result<Option<Value>> {
        infer::skipped_branch(cx, frame, choice, branch).map(Some)
    }

    fn reconcile(&self, cx: &mut Context, taken: Value, skipped: &Value) -> Result<Value> {
        convert::reconcile(cx, taken, skipped)
    }

    fn check_function(&self, cx: &mut Context, function: &Closure) -> Result<()> {
        infer::check_function(cx, function)
    }

    fn lower(&self, builder: &mut Builder, step: &Step, operands: &[Reg]) -> Option<Reg> {
        lower::lower(builder, step, operands)
    }

    fn lower_truth(&self, _: &mut Builder, condition: Reg) -> Option<Reg> {
        (condition.ty() == kernel::Type::Bool).then_some(condition)
    }

    fn is_elementwise(&self, step: &Step, operands: &[(Layout, kernel::Type)]) -> bool {
        lower::is_elementwise(step, operands)
    }

    fn hints(&self, cx: &mut Context, source: &str) -> Vec<String> {
        advice::hints(cx, source)
    }

    fn advice(&self, slip: &Slip) -> Option<String> {
        advice::advice(slip)
    }

    fn print(&self, value: &Value, out: &mut String) {
        print::print(value, out);
    }

    fn type_name(&self, value: &Value) -> String {
        type_of(value).to_string()
    }

    fn signature(&self, builtin: &Builtin, overload: &Overload, is_method: bool) -> String {
        overloads::signature(builtin, overload, if is_method { Role::Method } else { Role::Function })
    }
}
