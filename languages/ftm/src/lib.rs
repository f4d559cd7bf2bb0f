//! The expressions and objects of IRCAM's FTM.
//!
//! From the bottom up: instances and objects; single values and lists; `dispatch` and the forms that use it; `syntax`;
//! `classes`, of which `expr` parses texts; `functions`; and then definitions, statements, boxes and patches.
//!
//! This crate is internal to Deferent, and its interface may change in any release.

mod advice;
mod assign;
mod atom;
mod classes;
mod console;
mod definitions;
mod dispatch;
mod forms;
mod functions;
mod instance;
mod list;
mod lower;
mod message_box;
mod numeric;
mod object;
mod ops;
mod patch;
mod places;
mod print;
mod registers;
mod rings;
mod statement;
mod syntax;
mod tuple;
mod variable;

use std::path::Path;

use deferent_core::advice::Slip;
use deferent_core::kernel::{Builder, Reg};
use deferent_core::{
    BinaryOp, Builtin, Context, Error, Host, Kind, Language, Lexicon, Library, Overload, Result, Session,
    Statement, Step, UnaryOp, Value, Variables,
};

pub use console::Console;
pub use list::messages;
pub use message_box::MessageBox;
pub use statement::Arguments;

/// The language.
#[derive(Clone, Copy, Debug)]
pub struct Ftm;

static LEXICON: Lexicon =
    Lexicon { quotes: "'", has_escapes: false, line_comment: None, block_comment: None, continuations: "," };

/// What Max would say of its audio settings. A host's variables hide them.
static AUDIO: [(&str, Value); 2] =
    [("FTM.audio.sr", Value::Double(44100.0)), ("FTM.audio.vs", Value::Long(64))];

impl Language for Ftm {
    fn parse(&self, cx: &mut Context, source: &str) -> Result<Statement> {
        let tokens = syntax::tokens(cx, source)?;
        let tree = syntax::Parser::new(cx, &tokens, syntax::Setting::Program).text()?.tree;
        Ok(Statement { target: None, tree })
    }

    fn lexicon(&self) -> &'static Lexicon {
        &LEXICON
    }

    fn library(&self) -> &'static Library {
        functions::all()
    }

    fn methods(&self) -> Option<&'static Library> {
        Some(classes::methods())
    }

    fn constant(&self, name: &str, _: &dyn Host) -> Option<Value> {
        AUDIO.iter().find(|(known, _)| *known == name).map(|(_, value)| value.clone())
    }

    fn constant_names(&self) -> Vec<&'static str> {
        AUDIO.iter().map(|&(name, _)| name).collect()
    }

    fn adopt(&self, cx: &mut Context, value: Value) -> Result<Value> {
        classes::adopt(cx, value)
    }

    fn prepare(&self, variables: &mut Variables) {
        variables.state_mut::<instance::Ledger>();
        variables.state_mut::<rings::Census>();
        variables.state_mut::<Console>();
        variables.state_mut::<functions::Identities>();
    }

    fn execute(&self, session: &mut Session, source: &str) -> Result<Value> {
        statement::execute(session, source)
    }

    fn check(&self, session: &mut Session, source: &str) -> Result<Option<String>> {
        session.evaluate(|cx| statement::parse(cx, source)).map(|_| None)
    }

    fn owns_file(&self, path: &Path, _: &[u8]) -> bool {
        path.extension().is_some_and(|extension| {
            ["maxpat", "maxhelp"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        })
    }

    fn load(&self, session: &mut Session, path: &Path) -> Result<()> {
        patch::load(session, path)
    }

    fn check_file(&self, session: &mut Session, path: &Path) -> Vec<Error> {
        session.evaluate(|cx| patch::check(cx, path))
    }

    fn unary(&self, _: &mut Context, _: UnaryOp, _: Value) -> Result<Value> {
        Err(Error::wrong_type("FTM has no prefix operators"))
    }

    fn binary(&self, cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
        ops::binary(cx, op, &list::single(left)?, &list::single(right)?)
    }

    fn call(&self, cx: &mut Context, builtin: &Builtin, arguments: &mut [Value]) -> Result<Value> {
        let mut values = list::splice(cx, arguments)?;
        builtin.run(cx, builtin.overload_for(values.len())?, &mut values)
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
        format!("($x ** {exponent})")
    }

    fn print(&self, value: &Value, out: &mut String) {
        print::print(value, out);
    }

    fn type_name(&self, value: &Value) -> String {
        object::type_name(value).to_owned()
    }

    fn signature(&self, builtin: &Builtin, overload: &Overload, _: bool) -> String {
        let words =
            overload.parameters.iter().map(|kind| if matches!(kind, Kind::Rest) { " ..." } else { " x" });
        match builtin.name().split_once('.') {
            Some((_, method)) => format!("($object {method} ...)"),
            None => format!("({}{})", builtin.name(), words.collect::<String>()),
        }
    }
}
