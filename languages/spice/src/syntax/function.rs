//! Users' functions. They are macros: a call is parsed as the body, and a parameter in it as the argument.
//! Only a call of a function from within itself is left until it is reached.

use std::rc::Rc;
use std::sync::Arc;

use deferent_core::{Code, Context, Error, Expr, Form, Inputs, Label, NodeId, Result, Span, Value, counted};

use super::{Cursor, Parser, Reading};
use crate::workspace::{Function, Workspace};

/// A call whose body is being parsed.
pub(super) struct Expansion<'s> {
    function: &'s Function,
    /// Empty if the arguments have been evaluated, and are the inputs of the code.
    arguments: Vec<Reading<'s>>,
    caller: Option<Rc<Self>>,
    /// The call in the source that led here.
    pub span: Span,
}

impl<'s> Reading<'s> {
    fn parameter(&self, name: &str) -> Option<Option<&Self>> {
        let expansion = self.within.as_ref()?;
        Some(
            expansion
                .arguments
                .get(expansion.function.parameters.iter().position(|parameter| parameter == name)?),
        )
    }

    /// The node that a word stands for; `None` if it stands for a value.
    pub(super) fn node(&self, word: &'s str) -> Option<&'s str> {
        let Some(argument) = self.parameter(word) else { return Some(word) };
        let (argument, mut cursor) = argument.map(|argument| (argument, argument.cursor))?;
        argument.node(cursor.node().ok().filter(|_| cursor.is_at_end())?)
    }
}

/// Finds the syntax errors in the body of a function, whose callees may not be defined yet.
pub(crate) fn check_body(cx: &mut Context, body: Cursor) -> Result<()> {
    Parser { expands: false, ..Parser::new(cx, Reading::of(body)) }.elsewhere(Reading::of(body)).map(drop)
}

impl<'s, 'cx: 's> Parser<'s, '_, 'cx> {
    pub(super) fn name(&mut self, name: &str, start: usize) -> Result<NodeId> {
        match self.at.parameter(name).flatten().cloned() {
            Some(argument) => self.elsewhere(argument),
            None => self.push(Expr::name(name), start),
        }
    }

    /// Parses the rest of a call, if a user's function has this name.
    pub(super) fn user_call(&mut self, name: &str, start: usize) -> Result<Option<NodeId>> {
        let (functions, key) = (&Workspace::of(self.cx.scope).functions, name.to_lowercase());
        let Some((&(_, known_count), _)) =
            functions.range((key.clone(), 0)..=(key.clone(), usize::MAX)).next().filter(|_| self.expands)
        else {
            return Ok(None);
        };
        let before = self.at.cursor;
        let arguments = self.arguments()?;
        match functions.get(&(key.clone(), arguments.len())) {
            Some(function) => self.expand(function, arguments, start).map(Some),
            // `max` and `min` keep their meaning for two arguments.
            None if crate::library::all().get(&key).is_some() => {
                self.at.cursor = before;
                Ok(None)
            }
            None => Err(Error::wrong_type(format!(
                "`{name}` takes {}, but was given {}",
                counted(known_count, "argument"),
                arguments.len()
            ))
            .at(self.span(start))),
        }
    }

    fn expand(
        &mut self,
        function: &'s Arc<Function>,
        arguments: Vec<Reading<'s>>,
        start: usize,
    ) -> Result<NodeId> {
        let caller = self.at.within.clone();
        if std::iter::successors(caller.as_ref(), |call| call.caller.as_ref())
            .any(|call| std::ptr::eq(call.function, &**function))
        {
            let operands =
                arguments.into_iter().map(|argument| self.elsewhere(argument)).collect::<Result<_>>()?;
            return self.push(Expr::Form(Box::new(Recursion(function.clone())), operands), start);
        }
        self.elsewhere(Expansion { function, arguments, caller, span: self.span(start) }.body())
    }
}

impl<'s> Expansion<'s> {
    fn body(self) -> Reading<'s> {
        let cursor = Cursor::new(&self.function.body);
        Reading { within: Some(Rc::new(self)), ..Reading::of(cursor) }
    }
}

/// A call of a function from within itself. The operands are the arguments.
#[derive(Debug)]
struct Recursion(Arc<Function>);

impl Form for Recursion {
    fn apply(&self, cx: &mut Context, operands: &mut [Value]) -> Result<Value> {
        let function = &*self.0;
        let result = cx.nested_call(|cx| {
            let body =
                Expansion { function, arguments: Vec::new(), caller: None, span: Span::new(0, 0) }.body();
            let mut parser = Parser::new(cx, body.clone());
            let root = parser.elsewhere(body)?;
            let mut tree = parser.tree;
            tree.set_root(root);
            let inputs: Vec<Label> = function.parameters.iter().map(|name| name.as_str().into()).collect();
            let code = Code::resolve(cx, tree, "", Inputs::Named(&inputs));
            cx.run(&code, operands)
        });
        // The place is that of the outermost call.
        result.map_err(|error| Error::new(error.kind(), error.message()))
    }

    fn is_pure(&self) -> bool {
        false
    }
}
