//! The parser: texts, lists and terms.

mod definition;
mod lexer;
mod parentheses;

use deferent_core::{
    Context, Error, Expr, Form, Label, NodeId, Result, Span, Tree, Value, excerpt, with_stack,
};

pub(crate) use lexer::{Token, scan, tokens};
pub(crate) use parentheses::{is_operator, symbol_of};

use crate::assign::Target;
use crate::forms::Syntax;
use crate::registers::{self, Read};
use crate::variable::Variable;

/// Where a text stands, which decides what a `$` can mean.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Setting<'a> {
    /// A message box or an `expr` object. `inputs` are names that the code is given besides its registers.
    Box {
        private: &'a [(Label, Variable)],
        inputs: &'a [&'a str],
    },
    /// A compiled program, in which `$1` is the input named `1`.
    Program,
    Definition,
}

impl Setting<'_> {
    pub const PLAIN_BOX: Self = Self::Box { private: &[], inputs: &[] };
}

pub(crate) struct Parsed {
    pub tree: Tree,
    pub last_register: usize,
}

pub(crate) struct Parser<'a, 'cx> {
    cx: &'a Context<'cx>,
    /// Those that are left.
    tokens: &'a [Token<'a>],
    setting: Setting<'a>,
    tree: Tree,
    previous_end: usize,
    depth: usize,
    last_register: usize,
}

/// A term, and what it takes to assign to it.
struct Term {
    node: NodeId,
    target: Option<(Target, Vec<NodeId>)>,
}

impl<'a, 'cx> Parser<'a, 'cx> {
    pub fn new(cx: &'a Context<'cx>, tokens: &'a [Token<'a>], setting: Setting<'a>) -> Self {
        Self { cx, tokens, setting, tree: Tree::new(cx.limits), previous_end: 0, depth: 0, last_register: 0 }
    }

    /// Lists that end in commas and semicolons.
    pub fn text(mut self) -> Result<Parsed> {
        let (start, mut lists, mut is_output) = (self.start(), Vec::new(), Vec::new());
        let mut needs_more = false;
        while needs_more || !self.tokens.is_empty() {
            lists.push(self.message()?);
            needs_more = self.eat(",");
            let is_dropped = !needs_more && self.eat(";");
            is_output.push(!is_dropped);
            if !(needs_more || is_dropped) {
                break;
            }
        }
        let root =
            if is_output == [true] { lists[0] } else { self.form(Syntax::Text(is_output), lists, start)? };
        self.finish(root)
    }

    fn finish(mut self, root: NodeId) -> Result<Parsed> {
        if !self.tokens.is_empty() {
            return Err(self.expected("the end"));
        }
        self.tree.set_root(root);
        Ok(Parsed { tree: self.tree, last_register: self.last_register })
    }

    fn start(&self) -> usize {
        self.tokens.first().map_or(self.previous_end, |token| token.span.range().start)
    }

    fn since(&self, start: usize) -> Span {
        Span::new(start, self.previous_end.max(start))
    }

    fn sees(&self, syntax: &str) -> bool {
        self.tokens.first().is_some_and(|token| token.is(syntax))
    }

    fn advance(&mut self) {
        self.previous_end =
            self.tokens.split_off_first().map_or(self.previous_end, |token| token.span.range().end);
    }

    fn eat(&mut self, syntax: &str) -> bool {
        self.sees(syntax).then(|| self.advance()).is_some()
    }

    fn expect(&mut self, syntax: &str) -> Result<()> {
        if self.eat(syntax) { Ok(()) } else { Err(self.expected(&format!("`{syntax}`"))) }
    }

    fn expected(&self, wanted: &str) -> Error {
        match self.tokens.first() {
            Some(token) => {
                Error::syntax(format!("expected {wanted}, but found `{}`", excerpt(token.text)), token.span)
            }
            None => {
                Error::syntax(format!("expected {wanted}, but found the end"), self.since(self.previous_end))
            }
        }
    }

    fn push(&mut self, expr: Expr, start: usize) -> Result<NodeId> {
        self.tree.push(expr, self.since(start))
    }

    fn form(&mut self, form: impl Form, operands: Vec<NodeId>, start: usize) -> Result<NodeId> {
        self.push(Expr::Form(Box::new(form), operands.into()), start)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        self.cx.limits.check_nesting(self.depth).map_err(|error| error.at(self.since(self.start())))?;
        let result = with_stack(|| parse(self));
        self.depth -= 1;
        result
    }

    fn message(&mut self) -> Result<NodeId> {
        let (start, first) = (self.start(), self.term()?.node);
        let is_sent = self.eat("<--");
        match (self.terms(vec![first])?, is_sent) {
            (terms, true) => self.form(Syntax::Send, terms, start),
            (terms, false) if terms.len() > 1 => self.form(Syntax::List, terms, start),
            _ => Ok(first),
        }
    }

    /// Adds the terms up to the end of a list.
    fn terms(&mut self, mut terms: Vec<NodeId>) -> Result<Vec<NodeId>> {
        while !self.tokens.is_empty() && ![",", ";", ")", "}", "]"].iter().any(|end| self.sees(end)) {
            terms.push(self.term()?.node);
        }
        Ok(terms)
    }

    fn term(&mut self) -> Result<Term> {
        let start = self.start();
        let mut term = self.nested(Self::primary)?;
        while self.eat("[") {
            let operands = self
                .nested(|parser| parser.term().and_then(|index| parser.terms(vec![term.node, index.node])))?;
            self.expect("]")?;
            term = Term {
                node: self.form(Syntax::Element, operands.clone(), start)?,
                target: Some((Target::Element, operands)),
            };
        }
        Ok(term)
    }

    fn primary(&mut self) -> Result<Term> {
        let start = self.start();
        let node = if self.eat("$") {
            return self.dollar(start);
        } else if self.eat("(") {
            self.parentheses(start)?
        } else if self.eat("{") {
            let elements = self.terms(Vec::new())?;
            self.expect("}").and_then(|()| self.form(Syntax::Tuple, elements, start))?
        } else {
            let atom = self.tokens.first().and_then(Token::atom).ok_or_else(|| self.expected("a value"))?;
            self.advance();
            self.push(Expr::Literal(atom), start)?
        };
        Ok(Term { node, target: None })
    }

    fn dollar(&mut self, start: usize) -> Result<Term> {
        let token = self.tokens.first().copied();
        let inlet = token.filter(|token| !token.is_quoted).and_then(|token| token.text.strip_prefix('*'));
        let read = match (token.and_then(|token| token.atom()), inlet) {
            (_, Some("")) => Read::All,
            (_, Some(digits)) if let Ok(number) = digits.parse() => Read::Inlet(number),
            (Some(Value::Long(number @ 0..)), _) => Read::One(number as usize),
            (Some(Value::Text(name)), _) => {
                self.advance();
                return self.named(&name, start);
            }
            _ => return Err(self.expected("a name or the number of an argument")),
        };
        self.advance();
        self.register(read, start)
    }

    fn register(&mut self, read: Read, start: usize) -> Result<Term> {
        let number = if let Read::One(number) = read { Some(number) } else { None };
        self.last_register = self.last_register.max(number.unwrap_or(0));
        match (self.setting, number) {
            (Setting::Box { .. }, _) => {
                let registers = self.push(Expr::name(registers::INPUT), start)?;
                Ok(Term {
                    node: self.form(read, vec![registers], start)?,
                    target: number.map(|number| (Target::Register(number), vec![registers])),
                })
            }
            (Setting::Program, Some(number)) => {
                Ok(Term { node: self.push(Expr::name(&number.to_string()), start)?, target: None })
            }
            (Setting::Program, None) => Err(Error::syntax("`$*` needs a message box", self.since(start))),
            (Setting::Definition, _) => {
                Err(Error::syntax("a definition has no arguments", self.since(start)))
            }
        }
    }

    fn named(&mut self, name: &str, start: usize) -> Result<Term> {
        let (private, inputs) = if let Setting::Box { private, inputs } = self.setting {
            (private, inputs)
        } else {
            Default::default()
        };
        if let Some((_, variable)) = private.iter().rev().find(|(known, _)| **known == *name) {
            return Ok(Term {
                node: self.form(variable.clone(), Vec::new(), start)?,
                target: Some((Target::Variable(variable.clone()), Vec::new())),
            });
        }
        let node = self.push(Expr::name(name), start)?;
        let variable = self
            .cx
            .scope
            .variable(name)
            .filter(|_| !inputs.contains(&name))
            .and_then(|stored| stored.downcast::<Variable>().cloned());
        let target = variable.map_or_else(
            || (Target::Constant(name.into()), vec![node]),
            |variable| (Target::Variable(variable), Vec::new()),
        );
        Ok(Term { node, target: Some(target) })
    }
}
