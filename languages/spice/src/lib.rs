//! WRspice vector expressions, over the rawfiles of any simulator.
//!
//! This crate is internal to Deferent, and its interface may change in any release.

mod advice;
mod command;
mod constants;
mod data;
mod export;
mod file_vector;
mod index;
mod library;
mod load;
mod lookup;
mod lower;
mod ops;
mod print;
mod rawfile;
mod scale;
mod syntax;
mod unit;
mod vector;
mod workspace;

use std::path::Path;

use deferent_core::advice::Slip;
use deferent_core::kernel::{Builder, Reg, Type};
use deferent_core::{
    BinaryOp, Builtin, Context, Error, Host, Kind, Language, Layout, Lexicon, Library, Overload, Result,
    Scope, Session, Statement, Step, UnaryOp, Value,
};

pub use data::Trace;
pub use export::{write_csv, write_rawfile};
use print::Shown;

/// The language.
#[derive(Clone, Copy, Debug)]
pub struct Spice;

static LEXICON: Lexicon =
    Lexicon { quotes: "\"", has_escapes: false, line_comment: None, block_comment: None, continuations: "" };

impl Language for Spice {
    fn parse(&self, cx: &mut Context, source: &str) -> Result<Statement> {
        Ok(Statement { target: None, tree: syntax::whole(cx, source)? })
    }

    fn lexicon(&self) -> &'static Lexicon {
        &LEXICON
    }

    fn library(&self) -> &'static Library {
        library::all()
    }

    fn variable(&self, scope: &dyn Scope, name: &str) -> Option<Value> {
        lookup::Plots::of(scope).value(name)
    }

    fn variable_names(&self, scope: &dyn Scope) -> Vec<String> {
        lookup::Plots::of(scope).names()
    }

    fn constant(&self, name: &str, _: &dyn Host) -> Option<Value> {
        constants::get(name)
    }

    fn constant_names(&self) -> Vec<&'static str> {
        constants::names().collect()
    }

    fn adopt(&self, cx: &mut Context, value: Value) -> Result<Value> {
        data::adopt(cx, &value)
    }

    fn execute(&self, session: &mut Session, source: &str) -> Result<Value> {
        command::execute(session, source, command::Mode::Run)
    }

    fn check(&self, session: &mut Session, source: &str) -> Result<Option<String>> {
        command::execute(session, source, command::Mode::Check).map(|_| None)
    }

    fn owns_file(&self, path: &Path, start: &[u8]) -> bool {
        path.extension().is_some_and(|extension| {
            ["raw", "qraw"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        }) || rawfile::looks_like_one(start)
    }

    fn load(&self, session: &mut Session, path: &Path) -> Result<()> {
        load::load(session, path)
    }

    fn unary(&self, _: &mut Context, op: UnaryOp, operand: Value) -> Result<Value> {
        Ok(ops::unary(op, &operand))
    }

    fn binary(&self, cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
        ops::binary(cx, op, &left, &right)
    }

    fn truth(&self, condition: &Value) -> Result<bool> {
        Ok(vector::first(condition).re != 0.0)
    }

    fn call(&self, cx: &mut Context, builtin: &Builtin, arguments: &mut [Value]) -> Result<Value> {
        library::call(cx, builtin, arguments)
    }

    fn index(&self, _: &Value, _: &[Value]) -> Result<Value> {
        Err(Error::wrong_type("a vector cannot be called")
            .with_help("an index is written `x[0]`, and a product `x*2`"))
    }

    fn lower(&self, builder: &mut Builder, step: &Step, operands: &[Reg]) -> Option<Reg> {
        lower::lower(builder, step, operands)
    }

    fn is_elementwise(&self, step: &Step, _: &[(Layout, Type)]) -> bool {
        if let Step::Call(builtin) = step { library::is_elementwise(builtin.name()) } else { true }
    }

    fn shell(&self, cx: &Context, step: &Step, operands: &[&Value]) -> Option<Value> {
        lower::shell(cx, step, operands)
    }

    fn to_data(&self, value: &Value) -> Option<Value> {
        data::describe(value)
    }

    fn hints(&self, cx: &mut Context, source: &str) -> Vec<String> {
        advice::hints(cx, source)
    }

    fn advice(&self, slip: &Slip) -> Option<String> {
        advice::advice(slip)
    }

    fn is_blank(&self, character: char) -> bool {
        character.is_whitespace()
    }

    fn print(&self, value: &Value, out: &mut String) {
        print::print(value, out);
    }

    fn type_name(&self, value: &Value) -> String {
        match value {
            Value::Nil => "nothing",
            Value::Text(_) => "text",
            _ if Shown::first_vector(value).is_complex() => "complex",
            _ => "real",
        }
        .to_owned()
    }

    fn signature(&self, builtin: &Builtin, overload: &Overload, _: bool) -> String {
        overload.signature(builtin.name(), |kind| if matches!(kind, Kind::Rest) { "..." } else { "vector" })
    }
}
