//! The expression language of MWorks.
//!
//! Nearly every mismatch of types is a warning here, after which evaluation goes on with a stand-in value.
//!
//! This crate is internal to Deferent, and its interface may change in any release.

mod advice;
mod check;
mod convert;
mod dictionary;
mod element;
mod experiment;
mod format;
mod library;
mod load;
mod loaded;
mod lower;
mod notation;
mod ops;
mod print;
mod range;
mod rig;
mod selection;
mod snippet;
mod statement;
mod syntax;
mod timer;

use std::path::Path;

use deferent_core::advice::Slip;
use deferent_core::kernel::{Builder, Reg};
use deferent_core::{
    BinaryOp, Builtin, Context, Error, Language, Lexicon, Library, Overload, Result, Session, Statement,
    Step, UnaryOp, Value,
};

pub use dictionary::Dictionary;
pub use rig::{Display, Python, PythonCall, PythonFault, Rig};
pub use selection::{SelectionAction, select};
pub use timer::start_timer;

/// The language.
#[derive(Clone, Copy, Debug)]
pub struct MWorks;

static LEXICON: Lexicon = Lexicon {
    quotes: "\"'",
    has_escapes: true,
    line_comment: Some("//"),
    block_comment: Some(("/*", "*/")),
    continuations: "+-*/%&|<>=,",
};

impl Language for MWorks {
    fn parse(&self, cx: &mut Context, source: &str) -> Result<Statement> {
        statement::parse_for_value(cx, source)
    }

    fn lexicon(&self) -> &'static Lexicon {
        &LEXICON
    }

    fn library(&self) -> &'static Library {
        library::all()
    }

    fn adopt(&self, cx: &mut Context, value: Value) -> Result<Value> {
        convert::adopt(cx, value)
    }

    fn execute(&self, session: &mut Session, source: &str) -> Result<Value> {
        statement::execute(session, source)
    }

    fn check(&self, session: &mut Session, source: &str) -> Result<Option<String>> {
        check::statement(session, source).map(|()| None)
    }

    fn owns_file(&self, path: &Path, start: &[u8]) -> bool {
        let text: Vec<u8> = start.iter().copied().filter(|&byte| byte != 0).collect();
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("mwel"))
            || String::from_utf8_lossy(&text).contains("<monkeyml")
    }

    fn load(&self, session: &mut Session, path: &Path) -> Result<()> {
        session.all_or_nothing(|session| load::load(session, path))
    }

    fn check_file(&self, session: &mut Session, path: &Path) -> Vec<Error> {
        check::file(session, path)
    }

    fn unary(&self, cx: &mut Context, op: UnaryOp, operand: Value) -> Result<Value> {
        Ok(ops::unary(cx, op, &operand))
    }

    fn binary(&self, cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
        ops::binary(cx, op, left, right)
    }

    fn call(&self, cx: &mut Context, builtin: &Builtin, arguments: &mut [Value]) -> Result<Value> {
        library::call(cx, builtin, arguments)
    }

    fn lower(&self, builder: &mut Builder, step: &Step, operands: &[Reg]) -> Option<Reg> {
        lower::lower(builder, step, operands)
    }

    fn hints(&self, cx: &mut Context, source: &str) -> Vec<String> {
        advice::hints(cx, source)
    }

    fn advice(&self, slip: &Slip) -> Option<String> {
        advice::advice(slip)
    }

    fn spell_power(&self, exponent: &str) -> String {
        format!("pow(x, {exponent})")
    }

    fn print(&self, value: &Value, out: &mut String) {
        print::print(value, out);
    }

    fn type_name(&self, value: &Value) -> String {
        convert::type_name(value).to_owned()
    }

    fn signature(&self, builtin: &Builtin, overload: &Overload, _: bool) -> String {
        library::signature(builtin, overload)
    }
}
