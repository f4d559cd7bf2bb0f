//! A statement: a definition, or the text of a message box.

use deferent_core::{Code, Context, Inputs, Result, Session, Tree, Value};

use crate::definitions::{self, Definition};
use crate::registers::{self, Registers};
use crate::syntax::{Parser, Setting, Token, tokens};

/// What `$1`, `$2` and so on hold at the start of each statement.
#[derive(Clone, Debug, Default)]
pub struct Arguments(pub Vec<Value>);

impl Arguments {
    /// The number that a word is, or else the word as a symbol.
    pub fn atom(word: &str) -> Value {
        let token = Token { text: word, is_quoted: false, span: deferent_core::Span::new(0, 0) };
        token.atom().unwrap_or_else(|| word.into())
    }
}

/// The definition that a statement is, if it starts with `const NAME =` or `var NAME =`.
fn definition(source: &str, tokens: &[Token]) -> Option<Definition> {
    let [keyword, name, equals, ..] = tokens else { return None };
    let is_definition = (keyword.is("const") || keyword.is("var"))
        && equals.is("=")
        && matches!(name.atom(), Some(Value::Text(_)));
    is_definition.then(|| Definition::new(name.text, source, 3, keyword.is("var")))
}

pub(crate) fn execute(session: &mut Session, source: &str) -> Result<Value> {
    let tokens = session.evaluate(|cx| tokens(cx, source))?;
    if let Some(definition) = definition(source, &tokens) {
        return definitions::define(session, definition.into(), definitions::Use::Shown);
    }
    session.evaluate(|cx| {
        let tree = Parser::new(cx, &tokens, Setting::PLAIN_BOX).text()?.tree;
        let code = Code::resolve(cx, tree, source, Inputs::Named(&[registers::INPUT.into()]));
        let arguments = cx.state::<Arguments>().map_or(&[][..], |arguments| &arguments.0);
        let registers = Registers::holding(cx, arguments)?;
        cx.run(&code, &mut [registers])
    })
}

/// Only the syntax: what a name or a call means is not known until it runs.
pub(crate) fn parse(cx: &Context, source: &str) -> Result<Tree> {
    let tokens = tokens(cx, source)?;
    match definition(source, &tokens) {
        Some(definition) => definition.parse(cx).map(|(tree, _)| tree),
        None => Parser::new(cx, &tokens, Setting::PLAIN_BOX).text().map(|parsed| parsed.tree),
    }
}
