//! The part of the parser that reads strings, with their escapes and their `$` parts.

use deferent_core::{Expr, NodeId, Result};

use super::{Parser, Syntax};
use crate::notation::ESCAPES;
use crate::snippet::Dialect;

impl<const FOLDS: bool> Parser<'_, '_, FOLDS> {
    /// A string in quotes; or, with none, the rest of the text as one.
    pub fn string(&mut self, quote: Option<char>) -> Result<NodeId> {
        let (start, mut parts, mut text) = (self.position, Vec::new(), String::new());
        self.advance(quote.map_or(0, char::len_utf8));
        loop {
            let mut ahead = self.rest().chars();
            match (ahead.next(), ahead.next()) {
                (next, _) if next == quote => break,
                (None, _) => return Err(self.error("this string is never closed", start, start + 1)),
                (Some('$'), second) => {
                    parts.push(self.push(Expr::Literal(std::mem::take(&mut text).into()), start)?);
                    parts.push(if second == Some('(') {
                        self.interpolated_expression()?
                    } else {
                        self.dollar_name()?
                    });
                }
                (Some(character), second) => {
                    let escape =
                        ESCAPES.iter().find(|&&(letter, _)| character == '\\' && second == Some(letter));
                    text.push(escape.map_or(character, |&(_, meaning)| meaning));
                    self.advance(character.len_utf8() + usize::from(escape.is_some()));
                }
            }
        }
        self.advance(quote.map_or(0, char::len_utf8));
        let last = self.push(Expr::Literal(text.into()), start)?;
        if parts.is_empty() {
            Ok(last)
        } else {
            self.push_form(Syntax::Join, [parts, vec![last]].concat(), start)
        }
    }

    /// `$(expression)`, in which no macro is expanded.
    fn interpolated_expression(&mut self) -> Result<NodeId> {
        let (open, dialect) =
            (self.position + 1, std::mem::replace(&mut self.snippet.dialect, Dialect::Plain));
        self.advance(2);
        let inner = self.expression().and_then(|inner| self.close(")", open).map(|()| inner));
        self.snippet.dialect = dialect;
        inner
    }
}
