//! The parser of expressions.

mod call;
mod cursor;
mod function;
mod number;

use std::rc::Rc;

use deferent_core::BinaryOp::{self, *};
use deferent_core::{Context, Error, Expr, Link, NodeId, Result, Span, Tree, UnaryOp, with_stack};

pub(crate) use call::is_reserved;
pub(crate) use cursor::Cursor;
use function::Expansion;
pub(crate) use function::check_body;
pub(crate) use number::SUFFIXES;

use crate::index::Brackets;
use crate::vector::Vector;

type Operators = &'static [(&'static str, BinaryOp)];

/// The operators that group to the left, loosest first. Of two that start alike, the longer comes first.
const LEVELS: [Operators; 5] = [
    &[("||", Or), ("|", Or), ("or", Or)],
    &[("&&", And), ("&", And), ("and", And)],
    &[
        ("==", Equal),
        ("=", Equal),
        ("eq", Equal),
        ("<>", NotEqual),
        ("><", NotEqual),
        ("!=", NotEqual),
        ("ne", NotEqual),
        ("<=", LessOrEqual),
        ("le", LessOrEqual),
        (">=", GreaterOrEqual),
        ("ge", GreaterOrEqual),
        ("<", Less),
        ("lt", Less),
        (">", Greater),
        ("gt", Greater),
    ],
    &[("+", Add), ("-", Subtract)],
    &[("*", Multiply), ("/", Divide), ("%", Remainder)],
];

/// The comma binds between the level before this one and this one.
const SUMS: usize = 3;

/// Parses a text that is one expression.
pub(crate) fn whole(cx: &mut Context, source: &str) -> Result<Tree> {
    let mut cursor = Cursor::new(source);
    let tree = expression(cx, &mut cursor)?;
    cursor.eat(";");
    if cursor.is_at_end() { Ok(tree) } else { Err(cursor.expected("an operator")) }
}

/// Parses the expression at the cursor. It ends at `;`, or where a value follows a value.
pub(crate) fn expression(cx: &mut Context, cursor: &mut Cursor) -> Result<Tree> {
    read(cx, cursor, true)
}

/// As [`expression`], but calls of users' functions stay calls.
pub(crate) fn as_written(cx: &mut Context, cursor: &mut Cursor) -> Result<Tree> {
    read(cx, cursor, false)
}

#[inline]
fn read(cx: &mut Context, cursor: &mut Cursor, expands: bool) -> Result<Tree> {
    let mut parser = Parser { expands, ..Parser::new(cx, Reading::of(*cursor)) };
    let root = parser.conditional()?;
    cursor.take(parser.at.cursor.text_since(cursor.position()).len());
    parser.tree.set_root(root);
    Ok(parser.tree)
}

/// A place in the source, or in the body of a user's function.
#[derive(Clone)]
struct Reading<'s> {
    cursor: Cursor<'s>,
    /// The `?` that still wait for their `:`.
    open_choices: usize,
    within: Option<Rc<Expansion<'s>>>,
}

impl<'s> Reading<'s> {
    fn of(cursor: Cursor<'s>) -> Self {
        Self { cursor, open_choices: 0, within: None }
    }
}

struct Parser<'s, 'p, 'cx> {
    cx: &'p mut Context<'cx>,
    tree: Tree,
    at: Reading<'s>,
    depth: usize,
    /// Whether calls of users' functions are replaced by their bodies.
    expands: bool,
}

impl<'s, 'p, 'cx: 's> Parser<'s, 'p, 'cx> {
    fn new(cx: &'p mut Context<'cx>, at: Reading<'s>) -> Self {
        Self { tree: Tree::new(cx.limits), cx, at, depth: 0, expands: true }
    }

    fn position(&self) -> usize {
        self.at.cursor.position()
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.at.cursor.eat(symbol)
    }

    /// All that comes from the body of a function is placed at its call.
    fn span(&self, start: usize) -> Span {
        self.at.within.as_ref().map_or_else(|| self.at.cursor.since(start), |expansion| expansion.span)
    }

    fn push(&mut self, expr: Expr, start: usize) -> Result<NodeId> {
        self.tree.push(expr, self.span(start))
    }

    fn join(&mut self, left: NodeId, op: BinaryOp, operand: NodeId, start: usize) -> Result<NodeId> {
        self.push(Expr::Chain(left, [Link { op, operand }].into()), start)
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<NodeId>) -> Result<NodeId> {
        self.depth += 1;
        let span = self.span(self.position());
        self.cx
            .limits
            .check_nesting(self.depth)
            .and_then(|()| self.cx.charge(1))
            .map_err(|error| error.at(span))?;
        let node = with_stack(|| parse(self));
        self.depth -= 1;
        node
    }

    /// Parses all of another text into the same tree.
    fn elsewhere(&mut self, there: Reading<'s>) -> Result<NodeId> {
        const STEPS_PER_READING: usize = 256;
        self.cx.charge(STEPS_PER_READING + there.cursor.rest().len())?;
        let here = std::mem::replace(&mut self.at, there);
        let node = self.conditional().and_then(|node| {
            if self.at.cursor.is_at_end() { Ok(node) } else { Err(self.at.cursor.expected("an operator")) }
        });
        let there = std::mem::replace(&mut self.at, here);
        node.map_err(|error| match there.within {
            Some(expansion) => Error::new(error.kind(), error.message()).at(expansion.span),
            None => error,
        })
    }

    fn conditional(&mut self) -> Result<NodeId> {
        let start = self.position();
        let test = self.nested(|parser| parser.chain(0))?;
        self.branches(test, start)
    }

    fn branches(&mut self, test: NodeId, start: usize) -> Result<NodeId> {
        if !self.eat("?") {
            return Ok(test);
        }
        self.at.open_choices += 1;
        let then = self.nested(Self::conditional)?;
        self.at.open_choices -= 1;
        self.at.cursor.expect(":")?;
        let otherwise = self.nested(Self::conditional)?;
        self.push(Expr::conditional(test, then, otherwise), start)
    }

    fn chain(&mut self, level: usize) -> Result<NodeId> {
        let operand = |parser: &mut Self| match level + 1 {
            SUMS => parser.pair(),
            next if next == LEVELS.len() => parser.power(),
            next => parser.chain(next),
        };
        let (start, mut links) = (self.position(), Vec::new());
        let first = operand(self)?;
        while let Some(&(_, op)) = LEVELS[level].iter().find(|(symbol, _)| self.eat(symbol)) {
            let op = if op == Less && self.eat(">") { NotEqual } else { op };
            links.push(Link { op, operand: operand(self)? });
        }
        if links.is_empty() { Ok(first) } else { self.push(Expr::Chain(first, links.into()), start) }
    }

    fn pair(&mut self) -> Result<NodeId> {
        let start = self.position();
        let left = self.chain(SUMS)?;
        if !self.eat(",") {
            return Ok(left);
        }
        // A `?` after a comma takes only the comma's right side as its condition.
        let right_start = self.position();
        let right = self.nested(Self::pair).and_then(|right| self.branches(right, right_start))?;
        self.join(left, Pair, right, start)
    }

    fn power(&mut self) -> Result<NodeId> {
        let start = self.position();
        let base = self.prefixed()?;
        if !(self.eat("^") || self.eat("**")) {
            return Ok(base);
        }
        let exponent = self.nested(Self::power)?;
        self.join(base, Power, exponent, start)
    }

    /// A minus binds tighter than a power, and a `~` looser than a comma.
    fn prefixed(&mut self) -> Result<NodeId> {
        let start = self.position();
        let expr = if self.eat("-") {
            Expr::Unary(UnaryOp::Negate, self.nested(Self::prefixed)?)
        } else if ["~", "!", "not"].iter().any(|symbol| self.eat(symbol)) {
            Expr::Unary(UnaryOp::Not, self.nested(Self::pair)?)
        } else if self.eat("+") {
            return self.nested(Self::prefixed);
        } else {
            return self.indexed();
        };
        self.push(expr, start)
    }

    fn indexed(&mut self) -> Result<NodeId> {
        let start = self.position();
        let mut value = self.primary()?;
        while self.eat("[") {
            let (brackets, closings) =
                if self.eat("[") { (Brackets::Scale, 2) } else { (Brackets::Position, 1) };
            let index = self.conditional()?;
            (0..closings).try_for_each(|_| self.at.cursor.expect("]"))?;
            value = self.push(Expr::Form(Box::new(brackets), [value, index].into()), start)?;
        }
        Ok(value)
    }

    fn primary(&mut self) -> Result<NodeId> {
        let start = self.position();
        if let Some((number, unit)) = self.at.cursor.number() {
            return self.push(Expr::Literal(Vector { unit, ..Vector::new(vec![number]) }.into()), start);
        }
        if self.eat("(") {
            let inner = self.parenthesised()?;
            self.tree.enclose(inner, self.span(start));
            return Ok(inner);
        }
        let is_quoted = self.at.cursor.rest().starts_with('"');
        let name = self.at.cursor.name(self.at.open_choices > 0, "a value")?;
        if !is_quoted && self.eat("(") { self.call(name, start) } else { self.name(name, start) }
    }

    fn parenthesised(&mut self) -> Result<NodeId> {
        let inner = self.conditional()?;
        self.at.cursor.expect(")").map(|()| inner)
    }
}
