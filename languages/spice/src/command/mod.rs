//! Statements: an expression to show, or a command.

mod assign;
mod compose;
mod define;
mod outline;
mod plots;
mod set;

use deferent_core::{Code, Context, Error, Inputs, Result, Session, Span, Tree, Value};

pub(crate) use outline::expressions;

use crate::lookup::{self, Plots};
use crate::print::{Layout, Shown};
use crate::syntax::{self, Cursor};
use crate::vector::Vector;
use crate::workspace::Address;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Run,
    /// Expressions are vetted but not evaluated, and each counts as 0.
    Check,
}

/// A statement that is being carried out.
struct Line<'s, 'e> {
    session: &'s mut Session<'e>,
    source: &'s str,
    cursor: Cursor<'s>,
    mode: Mode,
}

type Command = fn(&mut Line) -> Result<Value>;

const COMMANDS: [(&str, Command); 12] = [
    ("let", assign::assign),
    ("unlet", assign::unlet),
    ("compose", compose::compose),
    ("define", define::define),
    ("undefine", define::undefine),
    ("setplot", plots::setplot),
    ("setscale", plots::setscale),
    ("settype", plots::settype),
    ("display", plots::display),
    ("set", set::set),
    ("unset", set::unset),
    ("print", print),
];

pub(crate) fn execute(session: &mut Session, source: &str, mode: Mode) -> Result<Value> {
    session.evaluate(|cx| cx.limits.check_source(source))?;
    let mut line = Line { session, source, cursor: Cursor::new(source), mode };
    let mut ahead = line.cursor;
    let word = ahead.take_until(|_| false);
    let command = match COMMANDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)) {
        _ if is_bare_assignment(line.cursor) => assign::assign,
        Some(&(_, command)) => {
            line.cursor = ahead;
            command
        }
        None => show,
    };
    command(&mut line).map_err(|error| error.at(Span::new(0, source.len())))
}

/// `x = 3` at the start of a statement means `let`.
fn is_bare_assignment(mut cursor: Cursor) -> bool {
    cursor.rest().starts_with(|first: char| first.is_alphabetic() || first == '_')
        && cursor.name(false, "").is_ok()
        && !cursor.eat("==")
        && cursor.eat("=")
}

fn show(line: &mut Line) -> Result<Value> {
    let Line { source, mode, .. } = *line;
    line.session.evaluate(|cx| {
        let tree = syntax::whole(cx, source)?;
        let vector = evaluate(cx, tree, source, mode)?;
        Shown::of(cx, vec![(source.trim().trim_end_matches(';').trim_end(), vector)], Layout::Fitting)
    })
}

fn print(line: &mut Line) -> Result<Value> {
    let layout = layout(&mut line.cursor);
    let columns = line.list()?;
    line.session.evaluate(|cx| Shown::of(cx, columns, layout))
}

/// Takes the word that may follow `print`.
fn layout(cursor: &mut Cursor) -> Layout {
    [("line ", Layout::Line), ("col ", Layout::Table)]
        .into_iter()
        .find(|(word, _)| cursor.rest().starts_with(word) && cursor.eat(word.trim_end()))
        .map_or(Layout::Fitting, |(_, layout)| layout)
}

/// Every name must exist, even in a branch that is not taken.
fn evaluate(cx: &mut Context, tree: Tree, source: &str, mode: Mode) -> Result<Vector> {
    let code = Code::resolve(cx, tree, source, Inputs::Named(&[]));
    if let Some(fault) = cx.unknown_names(&code).chain(code.wrong_counts(|_| false)).next() {
        return Err(fault);
    }
    Ok(Vector::of(&if mode == Mode::Run { cx.run(&code, &mut [])? } else { 0.0.into() }))
}

/// The value of the expression at the cursor.
fn next_value(cx: &mut Context, cursor: &mut Cursor, mode: Mode) -> Result<Vector> {
    let tree = syntax::expression(cx, cursor)?;
    evaluate(cx, tree, "", mode)
}

impl<'s> Line<'s, '_> {
    /// The text and the value of each expression that is left. There must be one.
    fn list(&mut self) -> Result<Vec<(&'s str, Vector)>> {
        let (cursor, mode, mut values) = (&mut self.cursor, self.mode, Vec::new());
        self.session.evaluate(|cx| {
            while values.is_empty() || !cursor.is_at_end() {
                let start = cursor.position();
                let value = next_value(cx, cursor, mode)?;
                values.push((cursor.text_since(start), value));
                cursor.eat(";");
            }
            Ok(values)
        })
    }

    /// Takes the name of a vector that exists.
    fn existing(&mut self) -> Result<Address> {
        let start = self.cursor.position();
        let name = self.cursor.vector_name()?;
        let span = self.cursor.since(start);
        self.session.evaluate(|cx| {
            Plots::of(cx.scope)
                .find(&name)
                .ok_or_else(|| cx.unknown_name(&name, false, std::iter::empty()).at(span))
        })
    }

    /// Takes the names that are left, of vectors that are to be changed. There must be one.
    fn changeable(&mut self) -> Result<Vec<Address>> {
        let mut addresses = Vec::new();
        while addresses.is_empty() || !self.cursor.is_at_end() {
            let start = self.cursor.position();
            let address = self.existing()?;
            addresses.push(writable(address).map_err(|error| error.at(self.cursor.since(start)))?);
        }
        Ok(addresses)
    }
}

fn writable(address: Address) -> Result<Address> {
    if address.is_read_only() {
        return Err(Error::bad_value(format!("`{}` is a constant, and cannot be changed", address.key)));
    }
    Ok(address)
}

fn stored(cx: &mut Context, address: &Address) -> Result<Option<Vector>> {
    Plots::of(cx.scope).at(address).map(|stored| lookup::read(cx, &stored)).transpose()
}
