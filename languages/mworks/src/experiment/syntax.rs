//! The statements of an MWEL file. Expressions stay text.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use deferent_core::{BinaryOp, Error, Label, Limits, Result, Source, Span, with_stack};
use rustc_hash::FxHashSet;

use super::scanner::{Position, Scanner};
use crate::notation::COMPOUND_ASSIGNMENTS;

/// A piece of the file being parsed.
pub(super) type Extent = Range<usize>;

pub(super) enum Statement {
    Assignment { target: Extent, operator: Option<BinaryOp>, value: Extent },
    Declaration(Declaration),
    Include(Extent),
    Require(Vec<Extent>),
    Define { name: Extent, definition: Definition },
    Conditional { name: Extent, if_defined: Vec<Statement>, if_undefined: Vec<Statement> },
}

/// `kind[/subtype] [tag] [= default] [(parameters)] [{ children }]`.
pub(super) struct Declaration {
    pub kind: Extent,
    pub subtype: Option<Extent>,
    pub tag: Option<Extent>,
    pub default: Option<Extent>,
    /// Each name and value.
    pub parameters: Vec<(Option<Extent>, Extent)>,
    pub children: Vec<Statement>,
}

pub(super) enum Definition {
    /// A name alone, which stands for `true`.
    Flag,
    Expression {
        parameters: Option<Vec<Label>>,
        body: Extent,
    },
    Statements(Rc<StatementMacro>),
}

pub(super) struct StatementMacro {
    pub source: Arc<Source>,
    pub parameters: Vec<Label>,
    pub body: Vec<Statement>,
}

pub(super) fn parse(source: &Arc<Source>, limits: &Limits) -> Result<Vec<Statement>> {
    let scanner = Scanner::new(&source.text, 0..source.text.len());
    let mut parser = Parser { source, limits, scanner, depth: 0 };
    let statements = parser.file();
    // Whatever else went wrong then follows from the comment.
    if let Some(start) = parser.scanner.open_comment {
        return Err(Error::syntax("this comment has no `*/`", Span::new(start, start + 2)).within(source));
    }
    statements.map_err(|error| error.within(source))
}

struct Parser<'s> {
    source: &'s Arc<Source>,
    limits: &'s Limits,
    scanner: Scanner<'s>,
    depth: usize,
}

impl Parser<'_> {
    fn file(&mut self) -> Result<Vec<Statement>> {
        let statements = self.statements()?;
        if self.scanner.peek().is_some() { Err(self.scanner.expected("a statement")) } else { Ok(statements) }
    }

    /// The statements up to the end of the file, a `}`, an `%else` or an `%end`.
    fn statements(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        self.scanner.skip_separators();
        while !self.is_at_block_end() {
            statements.push(self.statement()?);
            if !self.is_at_block_end() && !matches!(self.scanner.peek(), Some(b'\n' | b';')) {
                return Err(self.scanner.expected("the end of the statement"));
            }
            self.scanner.skip_separators();
        }
        Ok(statements)
    }

    fn is_at_block_end(&mut self) -> bool {
        let (next, start) = (self.scanner.peek(), self.scanner.at);
        let found =
            matches!(next, None | Some(b'}')) || self.scanner.eat("%end") || self.scanner.eat("%else");
        self.scanner.at = start;
        found
    }

    fn nested(&mut self, opener: &Extent) -> Result<Vec<Statement>> {
        self.depth += 1;
        self.limits.check_nesting(self.depth).map_err(|error| error.at(span(opener)))?;
        let statements = with_stack(|| self.statements());
        self.depth -= 1;
        statements
    }

    fn close(&mut self, opener: &Extent, closer: &str) -> Result<()> {
        if self.scanner.peek().is_none() {
            let message = format!("this `{}` has no `{closer}`", &self.source.text[opener.clone()]);
            return Err(Error::syntax(message, span(opener)));
        }
        self.scanner.expect(closer)
    }

    fn name(&mut self, what: &str) -> Result<Extent> {
        self.scanner.name().ok_or_else(|| self.scanner.expected(what))
    }

    fn statement(&mut self) -> Result<Statement> {
        if self.scanner.eat("%") {
            return self.directive(self.scanner.at - 1);
        }
        let name = self.name("a statement")?;
        let mut target = name.clone();
        while self.scanner.eat("[") {
            self.scanner.expression(Position::Subscript);
            self.scanner.expect("]")?;
            target.end = self.scanner.at;
        }
        let operator =
            COMPOUND_ASSIGNMENTS.into_iter().find(|(mark, _)| self.scanner.eat(mark)).map(|(_, op)| op);
        if operator.is_some() || self.scanner.eat("=") {
            Ok(Statement::Assignment {
                target,
                operator,
                value: self.scanner.expression(Position::Statement),
            })
        } else if target == name {
            self.declaration(name).map(Statement::Declaration)
        } else {
            Err(self.scanner.expected("`=`"))
        }
    }

    fn declaration(&mut self, kind: Extent) -> Result<Declaration> {
        let subtype = self.scanner.eat("/").then(|| self.name("a type")).transpose()?;
        let tag = self.scanner.name().or_else(|| self.scanner.string());
        if !matches!(self.scanner.peek(), Some(b'=' | b'(' | b'{')) {
            return Err(self.scanner.expected("`=`, `(` or `{`"));
        }
        let default = self.scanner.eat("=").then(|| self.scanner.expression(Position::Default));
        let parameters = if self.scanner.eat("(") { self.parameters()? } else { Vec::new() };
        let children = if self.scanner.eat("{") { self.children()? } else { Vec::new() };
        Ok(Declaration { kind, subtype, tag, default, parameters, children })
    }

    fn parameters(&mut self) -> Result<Vec<(Option<Extent>, Extent)>> {
        let opener = self.scanner.at - 1..self.scanner.at;
        let mut parameters = Vec::new();
        self.scanner.skip_separators();
        while let Some(name) = self.scanner.parameter_name() {
            parameters.push((Some(name), self.scanner.expression(Position::Named)));
            self.scanner.skip_separators();
        }
        if parameters.is_empty() && self.scanner.peek() != Some(b')') {
            parameters.push((None, self.scanner.expression(Position::Unnamed)));
            self.scanner.skip_separators();
        }
        self.close(&opener, ")")?;
        Ok(parameters)
    }

    fn children(&mut self) -> Result<Vec<Statement>> {
        let opener = self.scanner.at - 1..self.scanner.at;
        let children = self.nested(&opener)?;
        self.close(&opener, "}")?;
        Ok(children)
    }

    fn directive(&mut self, start: usize) -> Result<Statement> {
        let word = self.name("a directive")?;
        let opener = start..word.end;
        match &self.source.text[word] {
            "include" => {
                let file = self.scanner.string().map_or_else(|| self.name("a name, or a path in quotes"), Ok);
                file.map(Statement::Include)
            }
            "require" => self.names("a macro's name").map(Statement::Require),
            "define" => {
                let name = self.name("a macro's name")?;
                Ok(Statement::Define { name, definition: self.definition(&opener)? })
            }
            "ifdef" => self.conditional(&opener, false),
            "ifundef" => self.conditional(&opener, true),
            other => Err(Error::syntax(format!("there is no directive `%{other}`"), span(&opener))
                .with_help(
                    "there are `%include`, `%define`, `%require`, `%ifdef`, `%ifundef`, `%else` and `%end`",
                )),
        }
    }

    fn names(&mut self, what: &str) -> Result<Vec<Extent>> {
        let mut names = vec![self.name(what)?];
        while self.scanner.eat(",") {
            self.scanner.skip_separators();
            names.push(self.name(what)?);
        }
        Ok(names)
    }

    fn conditional(&mut self, opener: &Extent, is_negated: bool) -> Result<Statement> {
        let name = self.name("a macro's name")?;
        let then = self.nested(opener)?;
        let otherwise = if self.scanner.eat("%else") { self.nested(opener)? } else { Vec::new() };
        self.close(opener, "%end")?;
        let (if_defined, if_undefined) = if is_negated { (otherwise, then) } else { (then, otherwise) };
        Ok(Statement::Conditional { name, if_defined, if_undefined })
    }

    fn definition(&mut self, opener: &Extent) -> Result<Definition> {
        let parameters = match self.scanner.peek() {
            Some(b'(') => Some(self.macro_parameters()?),
            Some(b'=') => self.scanner.expect("=").map(|()| None)?,
            _ => return Ok(Definition::Flag),
        };
        match parameters {
            Some(parameters) if self.scanner.eat("\n") => {
                let body = self.nested(opener)?;
                self.close(opener, "%end")?;
                Ok(Definition::Statements(Rc::new(StatementMacro {
                    source: self.source.clone(),
                    parameters,
                    body,
                })))
            }
            _ => {
                Ok(Definition::Expression { parameters, body: self.scanner.expression(Position::Statement) })
            }
        }
    }

    fn macro_parameters(&mut self) -> Result<Vec<Label>> {
        self.scanner.expect("(")?;
        self.scanner.skip_separators();
        let names = if self.scanner.peek() == Some(b')') { Vec::new() } else { self.names("a parameter")? };
        self.scanner.skip_separators();
        self.scanner.expect(")")?;
        let text = |name: &Extent| &self.source.text[name.clone()];
        let mut seen = FxHashSet::default();
        match names.iter().find(|name| !seen.insert(text(name))) {
            Some(name) => {
                Err(Error::syntax(format!("there are two parameters `{}`", text(name)), span(name)))
            }
            None => Ok(names.iter().map(|name| text(name).into()).collect()),
        }
    }
}

fn span(extent: &Extent) -> Span {
    Span::new(extent.start, extent.end)
}
