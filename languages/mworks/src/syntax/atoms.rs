//! The part of the parser that reads literals, names and calls.
//!
//! ```text
//! atom = NUMBER | BOOLEAN | STRING | "(" expression ")" | "[" [ items ] "]" | "{" [ entry { "," entry } ] "}"
//!      | NAME "(" [ items ] ")" | NAME | "$" NAME | "${" NAME "}"
//! entry = expression ":" expression
//! ```

use deferent_core::{Expr, NodeId, Result, Value};

use super::{Parser, Syntax};
use crate::library;

const BOOLEANS: [(&str, bool); 4] = [("true", true), ("yes", true), ("false", false), ("no", false)];

impl<const FOLDS: bool> Parser<'_, '_, FOLDS> {
    pub(super) fn atom(&mut self) -> Result<NodeId> {
        let start = self.start();
        if let Some(value) = self.number().or_else(|| {
            BOOLEANS.into_iter().find(|(word, _)| self.accept_word(word)).map(|(_, truth)| truth.into())
        }) {
            return self.push(Expr::Literal(value), start);
        }
        match self.rest().chars().next() {
            Some(quote @ ('\'' | '"')) => self.string(Some(quote)),
            Some('$') => self.dollar_name(),
            Some('(') => {
                self.advance(1);
                let inner = self.expression()?;
                self.close(")", start).map(|()| inner)
            }
            Some('[') => {
                self.bracketed_items("]").and_then(|items| self.push_form(Syntax::List, items, start))
            }
            Some('{') => self.dictionary(),
            _ => self.name_or_call(),
        }
    }

    /// The length of the number that comes next, with its own sign; 0 if there is none.
    pub(super) fn number_len(&self) -> usize {
        let text = self.rest().as_bytes();
        let after = |from: usize, marks: &[u8]| {
            from + usize::from(text.get(from).is_some_and(|byte| marks.contains(byte)))
        };
        let digits =
            |from: usize| from + text[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let end = digits(after(digits(after(0, b"+-")), b"."));
        if !text[..end].iter().any(u8::is_ascii_digit) {
            return 0;
        }
        let exponent = after(after(end, b"eE"), b"+-");
        if after(end, b"eE") > end && digits(exponent) > exponent { digits(exponent) } else { end }
    }

    /// An integer that is too large saturates.
    fn number(&mut self) -> Option<Value> {
        let text = &self.rest()[..self.number_len()];
        let (float, len) = (text.parse::<f64>().ok()?, text.len());
        let value = if text.contains(['.', 'e', 'E']) {
            Value::Double(float)
        } else {
            Value::Long(text.parse().unwrap_or(float as i64))
        };
        self.advance(len);
        Some(value)
    }

    fn bracketed_items(&mut self, closing: &str) -> Result<Vec<NodeId>> {
        let open = self.position;
        self.advance(1);
        let items = if self.is_at(closing) { Vec::new() } else { self.items()? };
        self.close(closing, open).map(|()| items)
    }

    fn dictionary(&mut self) -> Result<NodeId> {
        let (open, mut operands) = (self.position, Vec::new());
        self.advance(1);
        while if operands.is_empty() { !self.is_at("}") } else { self.accept(",") } {
            operands.push(self.expression()?);
            self.expect(":")?;
            operands.push(self.expression()?);
        }
        self.close("}", open)?;
        self.push_form(Syntax::Dictionary, operands, open)
    }

    /// `$name` or `${name}`, which is always a variable.
    pub(super) fn dollar_name(&mut self) -> Result<NodeId> {
        let (start, is_braced) = (self.position, self.rest().starts_with("${"));
        self.advance(1 + usize::from(is_braced));
        let Some(name) = self.name().filter(|_| !is_braced || self.rest().starts_with('}')) else {
            return Err(self
                .error(
                    "`$` must start `$name`, `${name}` or, in a string, `$(expression)`",
                    start,
                    self.position,
                )
                .with_help("a plain dollar sign is `\\$`"));
        };
        self.advance(is_braced.into());
        self.push(Expr::name(&name), start)
    }

    fn name_or_call(&mut self) -> Result<NodeId> {
        let start = self.position;
        let name = self.name().ok_or_else(|| self.unexpected("a value"))?;
        if let Some(expansion) = self.expand(&name, start)? {
            return Ok(expansion);
        }
        if !self.is_at("(") {
            return self.push(Expr::name(&name), start);
        }
        // The built-ins answer to any case; a host's functions only to their own.
        let lower_case = name.to_ascii_lowercase();
        let is_built_in =
            self.cx.scope.function(&name).is_none() && library::all().get(&lower_case).is_some();
        let target = self.push(Expr::name(if is_built_in { &lower_case } else { &name }), start)?;
        let arguments = self.bracketed_items(")")?;
        self.push(Expr::Call(target, arguments.into()), start)
    }
}
