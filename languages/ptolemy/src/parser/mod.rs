//! The parser.
//!
//! ```text
//! statement   = [ NAME "=" ] expression
//! expression  = "function" "(" [ parameter { "," parameter } ] ")" expression | conditional
//! parameter   = NAME [ ":" expression ]
//! conditional = infix [ "?" expression ":" expression ]
//! infix       = prefix { OPERATOR prefix }                   by the levels in lexical/operators.rs
//! prefix      = [ "-" | "!" | "~" ] postfix
//! postfix     = primary { arguments | "." NAME [ arguments ] }
//! arguments   = "(" [ expression { "," expression } ] ")"
//! primary     = [ "-" ] INTEGER | LITERAL | NAME | "(" expression ")" | brackets       see brackets.rs
//! ```

mod brackets;

use deferent_core::{
    BinaryOp, Error, Expr, Label, Lambda, Limits, Link, NodeId, Parameter, Result, Span, Statement, Tree,
    UnaryOp, excerpt, with_stack,
};

use smallvec::SmallVec;

use crate::lexical::{Lexer, Token, can_chain, spelling};
use crate::methods;
use crate::syntax::Syntax;

pub(crate) fn parse(source: &str, limits: &Limits) -> Result<Statement> {
    limits.check_source(source)?;
    let (lexer, token, span) = (Lexer::new(source), Token::End, Span::default());
    let mut parser = Parser {
        source,
        lexer,
        token,
        span,
        previous: Span::default(),
        tree: Tree::new(limits),
        limits,
        depth: 0,
    };
    parser.advance()?;
    let target = if matches!(parser.token, Token::Name) { parser.label()? } else { None };
    parser.expression()?;
    match parser.token {
        Token::End => Ok(Statement { target, tree: parser.tree }),
        _ => Err(parser.unexpected("an operator or the end")),
    }
}

struct Parser<'s> {
    source: &'s str,
    lexer: Lexer<'s>,
    token: Token,
    /// Where `token` is.
    span: Span,
    previous: Span,
    tree: Tree,
    limits: &'s Limits,
    depth: usize,
}

// Tokens
impl Parser<'_> {
    fn advance(&mut self) -> Result<()> {
        self.previous = self.span;
        match self.lexer.next_if_simple(&mut self.token) {
            Some(span) => self.span = span,
            None => self.advance_in_general()?,
        }
        Ok(())
    }

    #[inline(never)]
    fn advance_in_general(&mut self) -> Result<()> {
        (self.token, self.span) = self.lexer.next()?;
        Ok(())
    }

    fn second(&self) -> Result<Token> {
        Ok(self.lexer.clone().next()?.0)
    }

    #[inline(always)]
    fn is_at(&self, mark: &str) -> bool {
        matches!(self.token, Token::Mark(found) if found == mark)
    }

    #[inline(always)]
    fn accept(&mut self, mark: &str) -> Result<bool> {
        let found = self.is_at(mark);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    #[inline(always)]
    fn expect(&mut self, mark: &str) -> Result<()> {
        if self.accept(mark)? { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    /// Takes the bracket that closes the one at `open`.
    #[inline(always)]
    fn close(&mut self, mark: &str, open: Span) -> Result<()> {
        if matches!(self.token, Token::End) {
            let message = format!("this `{}` is never closed", &self.source[open.range()]);
            return Err(Error::syntax(message, open).with_help(format!("add `{mark}`")));
        }
        self.expect(mark)
    }

    fn name(&mut self, purpose: &str) -> Result<Label> {
        if !matches!(self.token, Token::Name) {
            return Err(self.unexpected(purpose));
        }
        self.advance()?;
        Ok(self.source[self.previous.range()].into())
    }

    /// Takes `name =` or `"text" =`, if that comes next.
    fn label(&mut self) -> Result<Option<Label>> {
        let text = match &self.token {
            _ if !self.lexer.may_meet_equals() => return Ok(None),
            Token::Name => &self.source[self.span.range()],
            Token::Literal(deferent_core::Value::Text(text)) => text,
            _ => return Ok(None),
        };
        let Token::Mark("=") = self.second()? else { return Ok(None) };
        let label = text.into();
        self.advance()?;
        self.advance()?;
        Ok(Some(label))
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found = match self.token {
            Token::End => "the end".to_owned(),
            _ => format!("`{}`", excerpt(&self.source[self.span.range()])),
        };
        let error = Error::syntax(format!("expected {wanted}, found {found}"), self.span);
        let help = match (&self.token, &self.source[self.previous.range()]) {
            (Token::Infix(BinaryOp::Multiply, _), "*") => "a power is written `x^2`, or `pow(x, y)`",
            (Token::Infix(BinaryOp::Greater, _), "<") => "\"not equal\" is written `!=`",
            (Token::Infix(BinaryOp::Subtract, _) | Token::Mark("!" | "~"), "-" | "!" | "~") => {
                "a second prefix operator needs parentheses"
            }
            (Token::Infix(BinaryOp::Add, _), _) => "there is no prefix `+`",
            (Token::Mark("="), _) => "compare with `==`; only a plain name can be assigned to, at the start",
            (Token::Function, _) => "a function needs parentheses round it here",
            (_, ".") => "a decimal point needs a digit after it, as in `2.0`",
            _ => return error,
        };
        error.with_help(help)
    }

    /// Adds a node that runs from `start` to the last token taken.
    #[inline(always)]
    fn push(&mut self, expr: Expr, start: Span) -> Result<NodeId> {
        self.tree.push(expr, start.to(self.previous))
    }

    fn push_form(&mut self, form: Syntax, operands: Vec<NodeId>, start: Span) -> Result<NodeId> {
        self.push(Expr::Form(Box::new(form), operands.into()), start)
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<NodeId>) -> Result<NodeId> {
        self.limits.check_nesting(self.depth).map_err(|error| error.at(self.span))?;
        self.depth += 1;
        // A few levels fit well within the margin.
        let node = if self.depth.is_multiple_of(4) { with_stack(|| parse(self)) } else { parse(self) };
        self.depth -= 1;
        node
    }
}

// Grammar
impl Parser<'_> {
    fn expression(&mut self) -> Result<NodeId> {
        if matches!(self.token, Token::Function) { self.nested(Self::function) } else { self.conditional() }
    }

    fn function(&mut self) -> Result<NodeId> {
        let start = self.span;
        self.advance()?;
        let mut seen = rustc_hash::FxHashSet::default();
        let parameters = self.parenthesised(|parser| {
            let name = parser.name("the name of a parameter")?;
            if !seen.insert(name.clone()) {
                return Err(Error::syntax(
                    format!("there are two parameters named `{}`", excerpt(&name)),
                    parser.previous,
                ));
            }
            let annotation = if parser.accept(":")? { Some(parser.expression()?) } else { None };
            Ok(Parameter { name, annotation })
        })?;
        let body = self.expression()?;
        self.push(Expr::Lambda(Box::new(Lambda::new(parameters, body))), start)
    }

    fn parenthesised<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let (open, mut items) = (self.span, Vec::with_capacity(1));
        self.expect("(")?;
        while if items.is_empty() { !self.is_at(")") } else { self.accept(",")? } {
            items.push(item(self)?);
        }
        self.close(")", open)?;
        Ok(items)
    }

    fn conditional(&mut self) -> Result<NodeId> {
        self.nested(|parser| {
            let start = parser.span;
            let test = parser.infix(0)?;
            if !parser.accept("?")? {
                return Ok(test);
            }
            let then = parser.expression()?;
            parser.expect(":")?;
            let otherwise = parser.expression()?;
            parser.push(Expr::conditional(test, then, otherwise), start)
        })
    }

    /// An operand, and the operators after it that bind more tightly than `looser`.
    fn infix(&mut self, looser: u8) -> Result<NodeId> {
        let start = self.span;
        let mut left = self.prefix()?;
        while let Token::Infix(op, level) = self.token
            && level > looser
        {
            let mut links = SmallVec::new();
            self.links(level, &mut links)?;
            let expr = match op {
                BinaryOp::Or | BinaryOp::And => {
                    let operands = std::iter::once(left).chain(links.iter().map(|link| link.operand));
                    Expr::ShortCircuit(op == BinaryOp::Or, operands.collect())
                }
                _ => Expr::Chain(left, links[..].into()),
            };
            left = self.push(expr, start)?;
        }
        Ok(left)
    }

    fn links(&mut self, level: u8, links: &mut SmallVec<[Link; 8]>) -> Result<()> {
        while let Token::Infix(op, next_level) = self.token
            && next_level == level
        {
            if let Some(before) = links.first().filter(|_| !can_chain(level)) {
                let message =
                    format!("`{}` cannot follow `{}` without parentheses", spelling(op), spelling(before.op));
                return Err(Error::syntax(message, self.span).with_help("join two comparisons with `&&`"));
            }
            self.advance()?;
            links.push(Link { op, operand: self.infix(level)? });
        }
        Ok(())
    }

    fn prefix(&mut self) -> Result<NodeId> {
        let start = self.span;
        let op = match self.token {
            Token::Infix(BinaryOp::Subtract, _) if !matches!(self.second()?, Token::Integer(_)) => {
                UnaryOp::Negate
            }
            Token::Mark("!") => UnaryOp::Not,
            Token::Mark("~") => UnaryOp::Complement,
            _ => return self.postfix(),
        };
        self.advance()?;
        let operand = self.postfix()?;
        self.push(Expr::Unary(op, operand), start)
    }

    fn postfix(&mut self) -> Result<NodeId> {
        let start = self.span;
        let mut target = self.primary()?;
        loop {
            target = if self.is_at("(") {
                let arguments = self.parenthesised(Self::expression)?;
                self.push(Expr::Call(target, arguments.into()), start)?
            } else if self.accept(".")? {
                let name = self.name("the name of a field or a method")?;
                let mut operands =
                    if self.is_at("(") { self.parenthesised(Self::expression)? } else { Vec::new() };
                operands.insert(0, target);
                let builtin = methods::all().get(&name).cloned();
                self.push_form(Syntax::Method { name, builtin }, operands, start)?
            } else {
                return Ok(target);
            };
        }
    }

    fn primary(&mut self) -> Result<NodeId> {
        let start = self.span;
        let is_negative = matches!(self.token, Token::Infix(BinaryOp::Subtract, _))
            && matches!(self.second()?, Token::Integer(_));
        if is_negative {
            self.advance()?;
        }
        let span = start.to(self.span);
        let id = match &mut self.token {
            Token::Name => self.tree.push(Expr::name(&self.source[start.range()]), span),
            Token::Integer(integer) => {
                let value = integer.value(is_negative).map_err(|why| Error::syntax(why, span))?;
                self.tree.push(Expr::Literal(value), span)
            }
            Token::Literal(value) => self.tree.push(Expr::Literal(value.take()), span),
            Token::Mark("(") => return self.group(),
            Token::Mark("{" | "{|" | "[") => return self.brackets(),
            _ => return Err(self.unexpected("a value")),
        }?;
        self.advance().map(|()| id)
    }

    fn group(&mut self) -> Result<NodeId> {
        let open = self.span;
        self.advance()?;
        let inner = self.expression()?;
        self.close(")", open)?;
        self.tree.enclose(inner, open.to(self.previous));
        Ok(inner)
    }
}
