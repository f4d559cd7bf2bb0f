//! The part of the parser that reads declarations, assignments, and the actions on selection variables and timers.

use std::sync::Arc;

use deferent_core::{BinaryOp, Context, Error, Expr, Label, Link, NodeId, Result, Source, Span, Tree, Value};

use super::{Parser, Syntax};
use crate::notation::COMPOUND_ASSIGNMENTS;
use crate::selection::SelectionAction;
use crate::snippet::{Dialect, Snippet};

/// What is done with the value of a line's tree, and to which variable.
pub(crate) enum Action {
    Declare,
    Assign,
    Select(SelectionAction),
    StartTimer,
}

pub(crate) struct Line {
    pub action: Option<(Action, Label, Span)>,
    pub tree: Tree,
}

const SELECTION_ACTIONS: [(&str, SelectionAction); 4] = [
    ("next_selection", SelectionAction::Next),
    ("accept_selections", SelectionAction::Accept),
    ("reject_selections", SelectionAction::Reject),
    ("reset_selection", SelectionAction::Reset),
];

pub(crate) fn parse(cx: &mut Context, source: &str) -> Result<Line> {
    read::<true>(cx, source)
}

/// The tree of a statement, with no constant folded.
pub(crate) fn parse_as_written(cx: &mut Context, source: &str) -> Result<Tree> {
    read::<false>(cx, source).map(|line| line.tree)
}

fn read<const FOLDS: bool>(cx: &mut Context, source: &str) -> Result<Line> {
    cx.limits.check_source(source)?;
    let snippet = Snippet::whole(
        Arc::new(Source { file: String::new(), text: source.to_owned(), first_line: 1 }),
        Dialect::Mwel,
    );
    let mut parser = Parser::<FOLDS>::at_start(cx, &snippet);
    let start = parser.start();
    let (action, root) = match parser.statement()? {
        Some((action, name, span, root)) => (Some((action, name, span)), root),
        None => {
            parser.position = start;
            (None, parser.expression()?)
        }
    };
    Ok(Line { action, tree: parser.finish(root)? })
}

/// An action, the variable that it is done to, where that is named, and the root of the value.
type Parsed = (Action, Label, Span, NodeId);

impl<const FOLDS: bool> Parser<'_, '_, FOLDS> {
    fn statement(&mut self) -> Result<Option<Parsed>> {
        let start = self.position;
        let Some((word, span)) = self.spanned_name() else { return Ok(None) };
        let after_word = self.position;
        if &*word == "var"
            && let Some((name, span)) = self.spanned_name()
            && self.accept_assignment() == Some(None)
        {
            return Ok(Some((Action::Declare, name, span, self.expression()?)));
        }
        self.position = after_word;
        let selection = SELECTION_ACTIONS.iter().find(|(name, _)| **name == *word);
        if (selection.is_some() || &*word == "start_timer") && self.accept("(") {
            return self.action(selection.map(|&(_, action)| action), start).map(Some);
        }
        while self.accept("[") {
            self.position = self.find_outside(&[']']);
            self.accept("]");
        }
        let Some(operator) = self.accept_assignment() else { return Ok(None) };
        let value = self.expression()?;
        let end = std::mem::replace(&mut self.position, start);
        let root = self.assignment(&word, operator, value)?;
        self.position = end;
        Ok(Some((Action::Assign, word, span, root)))
    }

    fn spanned_name(&mut self) -> Option<(Label, Span)> {
        let start = self.start();
        self.name().map(|name| (name, self.span(start)))
    }

    /// Takes `=` or `op=`, and gives the operator if there is one.
    fn accept_assignment(&mut self) -> Option<Option<BinaryOp>> {
        let compares = ["==", "=<", "=>"].into_iter().any(|mark| self.is_at(mark));
        let compound = COMPOUND_ASSIGNMENTS.into_iter().find(|(mark, _)| self.accept(mark)).map(|(_, op)| op);
        (compound.is_some() || (!compares && self.accept("="))).then_some(compound)
    }

    /// Reads the target that starts here, and gives the new value of its variable. `x op= e` is `x = x op (e)`.
    pub(crate) fn assignment(
        &mut self,
        variable: &str,
        operator: Option<BinaryOp>,
        mut value: NodeId,
    ) -> Result<NodeId> {
        let start = self.start();
        if let Some(op) = operator {
            let old = self.index()?;
            value = self.push(Expr::Chain(old, [Link { op, operand: value }].into()), start)?;
            self.position = start;
        }
        self.name().ok_or_else(|| self.unexpected("the name of a variable"))?;
        let mut operands = vec![self.push(Expr::name(variable), start)?];
        while let Some(key) = self.subscript()? {
            operands.push(key);
        }
        if operands.len() == 1 {
            Ok(value)
        } else {
            self.push_form(Syntax::Store, [operands, vec![value]].concat(), start)
        }
    }

    /// The parameters of an action, after its `(`: `name = value` parted by `;` or line breaks, or one unnamed value.
    fn action(&mut self, selection: Option<SelectionAction>, start: usize) -> Result<Parsed> {
        let subject = if selection.is_some() { "selection" } else { "timer" };
        let (mut target, mut duration, mut units) = (None, None, None);
        while !self.accept(")") {
            let (word, span) = self.spanned_name().ok_or_else(|| self.unexpected("a parameter or `)`"))?;
            match (self.accept("="), &*word) {
                (false, _) if target.is_none() => target = Some((word, span)),
                (true, key) if key == subject => target = self.spanned_name(),
                (true, "duration") if selection.is_none() => duration = Some(self.expression()?),
                (true, "duration_units") if selection.is_none() => {
                    units = Some(self.start());
                    self.name();
                }
                _ => return Err(Error::syntax(format!("this action has no parameter `{word}`"), span)),
            }
            self.accept(";");
        }
        let (end, place) = (self.position, self.span(start));
        let missing =
            |parameter: &str| Error::syntax(format!("this action needs the parameter `{parameter}`"), place);
        let (name, span) = target.ok_or_else(|| missing(subject))?;
        if let Some(action) = selection {
            return Ok((Action::Select(action), name, span, self.push(Expr::Literal(Value::Nil), start)?));
        }
        let mut duration = duration
            .ok_or_else(|| missing("duration").with_help("write `start_timer (timer = t; duration = 2s)`"))?;
        if let Some(units) = units {
            self.position = units;
            duration = self.in_unit(duration, start)?;
            if self.position == units {
                return Err(self.unexpected("`us`, `ms` or `s`"));
            }
        }
        self.position = end;
        Ok((Action::StartTimer, name, span, duration))
    }
}
