//! The text of a definition.

use deferent_core::{Expr, NodeId, Result, Tree, Value};

use super::{Parser, Token};
use crate::forms::Syntax;

impl Parser<'_, '_> {
    /// The tree of its value, and whether it defines a variable.
    pub fn definition(mut self, is_variable: bool) -> Result<(Tree, bool)> {
        let is_variable = is_variable || self.eat("var");
        let is_declared = is_variable || self.eat("const");
        let start = self.start();
        let root = match self.tokens.first().and_then(Token::atom) {
            None if is_variable && self.tokens.is_empty() => {
                self.push(Expr::Literal(Value::Long(0)), start)?
            }
            // After `var` or `const`, a lone symbol is no class.
            Some(Value::Text(_)) if !(is_declared && self.tokens.len() == 1) => self.creation(start)?,
            _ => self.term()?.node,
        };
        Ok((self.finish(root)?.tree, is_variable))
    }

    fn creation(&mut self, start: usize) -> Result<NodeId> {
        let class_and_arguments = self.terms(Vec::new())?;
        let mut lists = vec![self.form(Syntax::List, class_and_arguments, start)?];
        while (self.eat(",") || self.eat(";")) && !self.tokens.is_empty() {
            lists.push(self.message()?);
        }
        self.form(Syntax::Creation, lists, start)
    }
}
