//! The parser. Like the original, it evaluates constant parts as it goes, which changes what `&&` and `||` mean.
//!
//! ```text
//! expression = cast { OPERATOR cast }                        by the levels in `notation::INFIX`
//! cast       = [ "(" TYPE ")" ] prefix
//! prefix     = [ "+" | "-" | "!" | "not" ] index
//! index      = unit { "[" expression "]" }
//! unit       = atom [ "us" | "ms" | "s" ]                    for atoms, see atoms.rs
//! items      = item { "," item }
//! item       = expression [ ":" expression [ ":" expression ] ]
//! ```

use deferent_core::BinaryOp::{self, *};
use deferent_core::{
    Context, Expr, Form, Label, Link, NodeId, Result, Span, Tree, UnaryOp, Value, with_stack,
};

use super::forms::{Cast, Syntax};
use crate::convert::to_integer;
use crate::notation::INFIX;
use crate::snippet::Snippet;

/// Each unit, in microseconds.
const UNITS: [(&str, i64); 3] = [("us", 1), ("ms", 1000), ("s", 1_000_000)];

/// Unless it `FOLDS`, it evaluates nothing, and its tree shows what was written but is not fit to run.
pub(crate) struct Parser<'a, 'c, const FOLDS: bool = true> {
    pub(super) cx: &'a mut Context<'c>,
    pub(super) tree: Tree,
    /// What is being read: the user's text, or a macro's body or argument.
    pub(super) snippet: Snippet,
    pub(super) position: usize,
    /// The end of the last thing taken.
    pub(super) end: usize,
    /// While the text is not the user's: the place in theirs that stands for it.
    pub(super) site: Option<Span>,
    pub(super) outermost: Snippet,
    pub(super) expanding: Vec<Label>,
    depth: usize,
}

impl<'a, 'c> Parser<'a, 'c> {
    pub fn new(cx: &'a mut Context<'c>, snippet: &Snippet) -> Self {
        Self::at_start(cx, snippet)
    }
}

impl<'a, 'c, const FOLDS: bool> Parser<'a, 'c, FOLDS> {
    pub(super) fn at_start(cx: &'a mut Context<'c>, snippet: &Snippet) -> Self {
        let (tree, position) = (Tree::new(cx.limits), snippet.range.start);
        Self {
            cx,
            tree,
            snippet: snippet.clone(),
            position,
            end: position,
            site: None,
            outermost: snippet.clone(),
            expanding: Vec::new(),
            depth: 0,
        }
    }

    /// The tree under `root`, if the text ends here.
    pub fn finish(mut self, root: NodeId) -> Result<Tree> {
        self.expect_end()?;
        self.tree.set_root(root);
        Ok(self.tree)
    }

    pub(super) fn expect_end(&mut self) -> Result<()> {
        if self.start() == self.snippet.range.end {
            Ok(())
        } else {
            Err(self.unexpected("an operator or the end"))
        }
    }

    pub fn push(&mut self, expr: Expr, start: usize) -> Result<NodeId> {
        self.cx.charge(1).map_err(|error| error.at(self.span(start)))?;
        self.tree.push(expr, self.span(start))
    }

    /// Adds a form, or its value if it is one that folds and its operands are constant.
    pub(super) fn push_form(&mut self, form: Syntax, operands: Vec<NodeId>, start: usize) -> Result<NodeId> {
        let constants: Option<Vec<Value>> = operands.iter().map(|&operand| self.constant(operand)).collect();
        match constants.filter(|_| form.folds()) {
            Some(mut values) => self.fold(start, |cx| form.apply(cx, &mut values)),
            None => self.push(Expr::Form(Box::new(form), operands.into()), start),
        }
    }

    fn constant(&self, id: NodeId) -> Option<Value> {
        if FOLDS && let Expr::Literal(value) = &self.tree[id] { Some(value.clone()) } else { None }
    }

    fn fold(&mut self, start: usize, evaluate: impl FnOnce(&mut Context) -> Result<Value>) -> Result<NodeId> {
        let value = evaluate(self.cx).and_then(|value| self.cx.admit(value));
        let value = self.cx.placed(self.span(start), value)?;
        self.push(Expr::Literal(value), start)
    }

    pub fn expression(&mut self) -> Result<NodeId> {
        self.nested(|parser| parser.infix(0))
    }

    pub(super) fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<NodeId>) -> Result<NodeId> {
        self.cx.limits.check_nesting(self.depth).map_err(|error| error.at(self.span(self.position)))?;
        self.depth += 1;
        let node = with_stack(|| parse(self));
        self.depth -= 1;
        node
    }

    /// The next operator, its level and its length.
    fn operator(&mut self) -> Option<(BinaryOp, u8, usize)> {
        self.start();
        let is_next = |spelling: &str| {
            if self.word().is_empty() {
                self.rest().starts_with(spelling)
            } else {
                self.word().eq_ignore_ascii_case(spelling)
            }
        };
        INFIX
            .iter()
            .find(|(spelling, ..)| is_next(spelling))
            .map(|&(spelling, op, level)| (op, level, spelling.len()))
    }

    /// An operand, and the operators after it that bind more tightly than `looser`, as one chain.
    fn infix(&mut self, looser: u8) -> Result<NodeId> {
        let start = self.start();
        let (mut first, mut links) = (self.cast()?, Vec::new());
        while let Some((op, level, len)) = self.operator()
            && level > looser
        {
            self.advance(len);
            let operand = self.infix(level)?;
            let left = self.constant(first).filter(|_| links.is_empty());
            match (left, self.constant(operand)) {
                (Some(left), Some(right)) => first = self.fold(start, |cx| cx.binary(op, left, right))?,
                // With one side constant, a logical operator either settles the answer or drops out.
                (Some(constant), None) | (None, Some(constant)) if matches!(op, And | Or) => {
                    let truth = Ok(to_integer(self.cx, &constant) != 0);
                    if self.cx.placed(self.span(start), truth)? == (op == Or) {
                        (first, links) = (self.push(Expr::Literal((op == Or).into()), start)?, Vec::new());
                    } else if self.constant(operand).is_none() {
                        first = operand;
                    }
                }
                _ => links.push(Link { op, operand }),
            }
        }
        if links.is_empty() { Ok(first) } else { self.push(Expr::Chain(first, links.into()), start) }
    }

    fn cast(&mut self) -> Result<NodeId> {
        let start = self.start();
        if self.accept("(") {
            self.start();
            if let Some(cast) = self.name().and_then(|name| Cast::named(&name))
                && self.accept(")")
                && self.is_at_operand()
            {
                let operand = self.prefix()?;
                return self.push_form(Syntax::Cast(cast), vec![operand], start);
            }
        }
        self.position = start;
        self.prefix()
    }

    /// Tells `(int) x` from a variable named `int` in parentheses.
    fn is_at_operand(&mut self) -> bool {
        let is_infix = self.operator().is_some_and(|(op, ..)| !matches!(op, Add | Subtract));
        !is_infix && !self.rest().is_empty() && !self.rest().starts_with([')', ']', '}', ',', ':'])
    }

    fn prefix(&mut self) -> Result<NodeId> {
        let start = self.start();
        let op = if self.number_len() > 0 {
            None
        } else if self.accept("-") {
            Some(UnaryOp::Negate)
        } else if self.accept("!") || self.accept_word("not") {
            Some(UnaryOp::Not)
        } else {
            self.accept("+");
            None
        };
        let operand = self.index()?;
        match (op, self.constant(operand)) {
            (Some(op), Some(value)) => self.fold(start, |cx| Ok(crate::ops::unary(cx, op, &value))),
            (Some(op), None) => self.push(Expr::Unary(op, operand), start),
            (None, _) => Ok(operand),
        }
    }

    pub(super) fn index(&mut self) -> Result<NodeId> {
        let start = self.start();
        let mut target = self.unit()?;
        while let Some(key) = self.subscript()? {
            target = self.push_form(Syntax::Subscript, vec![target, key], start)?;
        }
        Ok(target)
    }

    pub(super) fn subscript(&mut self) -> Result<Option<NodeId>> {
        let open = self.start();
        if !self.accept("[") {
            return Ok(None);
        }
        let key = self.expression()?;
        self.close("]", open).map(|()| Some(key))
    }

    fn unit(&mut self) -> Result<NodeId> {
        let start = self.start();
        let atom = self.atom()?;
        self.in_unit(atom, start)
    }

    /// `operand` in microseconds, if a unit comes next.
    pub(super) fn in_unit(&mut self, operand: NodeId, start: usize) -> Result<NodeId> {
        let Some((_, factor @ 2..)) = UNITS.into_iter().find(|(name, _)| self.accept_word(name)) else {
            return Ok(operand);
        };
        if let Some(value) = self.constant(operand) {
            return self.fold(start, |cx| cx.binary(Multiply, value, factor.into()));
        }
        let link = Link { op: Multiply, operand: self.push(Expr::Literal(factor.into()), start)? };
        self.push(Expr::Chain(operand, [link].into()), start)
    }

    /// Items up to the end, as a list.
    pub fn bare_list(&mut self) -> Result<NodeId> {
        let start = self.start();
        let items = if self.rest().is_empty() { Vec::new() } else { self.items()? };
        self.push_form(Syntax::List, items, start)
    }

    pub(super) fn items(&mut self) -> Result<Vec<NodeId>> {
        let mut items = vec![self.item()?];
        while self.accept(",") {
            items.push(self.item()?);
        }
        Ok(items)
    }

    fn item(&mut self) -> Result<NodeId> {
        let start = self.start();
        let mut parts = vec![self.expression()?];
        while parts.len() < 3 && self.accept(":") {
            parts.push(self.expression()?);
        }
        if let [only] = parts[..] { Ok(only) } else { self.push_form(Syntax::Range, parts, start) }
    }
}
