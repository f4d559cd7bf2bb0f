//! What stands in parentheses: operators, an assignment, or a call.

use deferent_core::BinaryOp::{self, *};
use deferent_core::{Error, Expr, Link, NodeId, Result, Value};

use super::{Parser, Term};
use crate::assign::{Assignment, Operator};
use crate::forms::Syntax;

/// Loosest first. All group to the left.
const LEVELS: [&[(&str, BinaryOp)]; 10] = [
    &[("||", Or)],
    &[("&&", And)],
    &[("|", BitOr)],
    &[("&", BitAnd)],
    &[("==", Equal), ("!=", NotEqual)],
    &[("<", Less), ("<=", LessOrEqual), (">", Greater), (">=", GreaterOrEqual)],
    &[("<<", ShiftLeft), (">>", ShiftRight)],
    &[("+", Add), ("-", Subtract)],
    &[("*", Multiply), ("/", Divide), ("%", Remainder)],
    &[("**", Power), ("^", Power)],
];

const ASSIGNMENTS: [(&str, Operator); 6] = [
    ("=", Operator::Store),
    (":=", Operator::Copy),
    ("+=", Operator::Update(Add, "add")),
    ("-=", Operator::Update(Subtract, "sub")),
    ("*=", Operator::Update(Multiply, "mul")),
    ("/=", Operator::Update(Divide, "div")),
];

pub(crate) fn symbol_of(op: BinaryOp) -> &'static str {
    LEVELS.into_iter().flatten().find(|(_, known)| *known == op).map_or("", |(symbol, _)| symbol)
}

pub(crate) fn is_operator(word: &str) -> bool {
    LEVELS.into_iter().flatten().any(|&(symbol, _)| symbol == word)
}

impl Parser<'_, '_> {
    pub(super) fn parentheses(&mut self, start: usize) -> Result<NodeId> {
        let (inner_start, first) = (self.start(), self.term()?);
        let sees_operator = LEVELS.into_iter().flatten().any(|(symbol, _)| self.sees(symbol))
            || ASSIGNMENTS.iter().any(|(symbol, _)| self.sees(symbol));
        if !sees_operator {
            let terms = self.terms(vec![first.node])?;
            return self.expect(")").and_then(|()| self.call(terms, start));
        }
        let node = self.assignment(first, inner_start)?;
        if !self.eat(")") {
            return Err(self.expected("an operator or `)`"));
        }
        self.tree.enclose(node, self.since(start));
        Ok(node)
    }

    /// A call of a function that is written out is bound now. Any other is decided when it runs.
    fn call(&mut self, terms: Vec<NodeId>, start: usize) -> Result<NodeId> {
        let transparent = match &self.tree[terms[0]] {
            Expr::Literal(Value::Text(name)) => {
                let target = self.tree.push(Expr::name(name), self.tree.span(terms[0]))?;
                return self.push(Expr::Call(target, terms[1..].into()), start);
            }
            Expr::Name(name) => name.text.parse::<usize>().is_ok(),
            first => matches!(first, Expr::Literal(_) | Expr::Chain(..)),
        };
        self.form(Syntax::Parentheses { transparent: transparent && terms.len() == 1 }, terms, start)
    }

    fn assignment(&mut self, first: Term, start: usize) -> Result<NodeId> {
        let Some(&(_, operator)) = ASSIGNMENTS.iter().find(|(symbol, _)| self.eat(symbol)) else {
            return self.chain(0, first.node);
        };
        let refusal = || {
            Error::syntax(
                "only a variable, an element or a register of a message box can be assigned",
                self.tree.span(first.node),
            )
        };
        let (target, mut operands) = first.target.ok_or_else(refusal)?;
        let (right_start, right) = (self.start(), self.term()?);
        operands.push(self.nested(|parser| parser.assignment(right, right_start))?);
        self.form(Assignment(target, operator), operands, start)
    }

    /// The operators of `level` and tighter, after their first term.
    fn chain(&mut self, level: usize, first: NodeId) -> Result<NodeId> {
        let Some(operators) = LEVELS.get(level) else { return Ok(first) };
        let (left, mut links) = (self.chain(level + 1, first)?, Vec::new());
        while let Some(&(_, op)) = operators.iter().find(|(symbol, _)| self.eat(symbol)) {
            let next = self.term()?.node;
            links.push(Link { op, operand: self.chain(level + 1, next)? });
        }
        if links.is_empty() {
            Ok(left)
        } else {
            self.push(Expr::Chain(left, links.into()), self.tree.span(left).range().start)
        }
    }
}
