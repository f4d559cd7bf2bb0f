//! Binds every name in a tree, once, so that evaluating looks up no string.

mod faults;
mod liveness;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::runtime::tree::Node;
use crate::{
    Binding, Code, Context, Error, Expr, Extent, Label, Lambda, NodeId, Place, Result, Span, Tree, with_stack,
};

/// Which names are left for the caller to supply.
#[derive(Clone, Copy, Debug)]
pub enum Inputs<'a> {
    /// These, in this order. They hide variables and constants.
    Named(&'a [Label]),
    /// Every name that has no value, in the order of first use.
    Free,
}

impl Code {
    /// Binds the names of `tree` to inputs, to the present values of variables, and to built-ins.
    pub fn resolve(cx: &Context, mut tree: Tree, source: &str, inputs: Inputs) -> Arc<Self> {
        let mut resolver = Resolver {
            cx,
            tree: &mut tree,
            frames: SmallVec::from_buf([Names::default()]),
            has_lambdas: false,
            takes_free_names: matches!(inputs, Inputs::Free),
        };
        if let Inputs::Named(names @ [_, ..]) = inputs {
            resolver.frames[0] = Names::of(names.iter().cloned());
        }
        resolver.visit(resolver.tree.root(), false);
        let inputs = std::mem::take(&mut resolver.frames[0].arguments);

        if resolver.has_lambdas {
            liveness::mark_last_uses(&mut tree);
        }
        Arc::new(Self { tree, source: source.into(), inputs })
    }
}

impl Context<'_> {
    /// Parses and resolves an expression that is to be run many times. No name in it may be unknown.
    pub fn compile(&mut self, source: &str, inputs: Inputs) -> Result<Arc<Code>> {
        let code = self.prepare(source, inputs)?;
        let first_unknown = self.unknown_names(&code).next();
        first_unknown.map_or(Ok(code), Err)
    }

    /// Parses and resolves an expression, where an assignment will not do.
    pub fn prepare(&mut self, source: &str, inputs: Inputs) -> Result<Arc<Code>> {
        self.limits.check_source(source)?;
        let statement = self.language.parse(self, source)?;
        match statement.target {
            Some(_) => Err(Error::syntax("an assignment is not allowed here", Span::new(0, source.len()))),
            None => Ok(Code::resolve(self, statement.tree, source, inputs)),
        }
    }
}

/// The names of one frame.
#[derive(Default)]
struct Names {
    arguments: Vec<Label>,
    places: FxHashMap<Label, Place>,
    captures: Vec<Place>,
    capture_uses: Vec<usize>,
    /// The nodes and constants seen so far.
    extent: Extent,
    size: usize,
}

impl Names {
    fn of(arguments: impl Iterator<Item = Label>) -> Self {
        let mut names = Self::default();
        arguments.for_each(|name| _ = names.add_argument(name));
        names
    }

    fn add_argument(&mut self, name: Label) -> Place {
        let place = Place::Argument(self.arguments.len());
        self.arguments.push(name.clone());
        self.places.insert(name, place);
        place
    }

    /// Makes `outer`, a slot of the enclosing frame, readable in this one.
    fn capture(&mut self, name: &str, outer: Place) -> Place {
        let place = *self.places.entry(name.into()).or_insert(Place::Captured(self.captures.len()));
        if place == Place::Captured(self.captures.len()) {
            self.captures.push(outer);
            self.capture_uses.push(0);
        }
        if let Place::Captured(slot) = place {
            self.capture_uses[slot] += 1;
        }
        place
    }
}

struct Resolver<'a> {
    cx: &'a Context<'a>,
    tree: &'a mut Tree,
    /// The whole expression's names, then those of each function that encloses the present node.
    frames: SmallVec<[Names; 1]>,
    has_lambdas: bool,
    takes_free_names: bool,
}

impl Resolver<'_> {
    #[inline]
    fn visit(&mut self, id: NodeId, is_called: bool) {
        let node = self.tree.node(id);
        match &node.expr {
            Expr::Literal(value) => self.count(value.extent()),
            Expr::Name(_) => self.visit_name(id, is_called),
            Expr::Lambda(_) => with_stack(|| self.visit_lambda(id)),
            _ if node.is_shallow() => self.visit_operands(id),
            _ => with_stack(|| self.visit_operands(id)),
        }
    }

    fn visit_name(&mut self, id: NodeId, is_called: bool) {
        let Expr::Name(name) = &self.tree[id] else { return };
        let binding = bind(self.cx, &mut self.frames, &name.text, is_called, self.takes_free_names);
        self.count(if let Binding::Value(value) = &binding { value.extent() } else { Extent::default() });
        if let Expr::Name(name) = self.tree.expr_mut(id) {
            name.binding = binding;
        }
    }

    fn visit_operands(&mut self, id: NodeId) {
        self.count(Extent::default());
        let (mut position, is_call) = (0, matches!(self.tree[id], Expr::Call(..)));
        while let Some(operand) = self.tree[id].operand(position) {
            self.visit(operand, is_call && position == 0);
            position += 1;
        }
    }

    fn visit_lambda(&mut self, id: NodeId) {
        self.has_lambdas = true;
        let (children, lambda) = (self.tree[id].children(), lambda_at(self.tree, id));
        let (parameters, body): (Vec<Label>, _) =
            (lambda.parameters.iter().map(|p| p.name.clone()).collect(), lambda.body);
        // The annotations come first, since they do not see the parameters.
        self.frames.push(Names::default());
        children.iter().filter(|&&child| child != body).for_each(|&annotation| self.visit(annotation, false));
        parameters.into_iter().for_each(|name| _ = self.innermost().add_argument(name));
        self.visit(body, false);
        let Names { captures, capture_uses, extent, size, .. } = self.frames.pop().unwrap_or_default();
        let extent = Extent::around(0, [extent]);
        let lambda = lambda_at(self.tree, id);
        (lambda.captures, lambda.capture_uses, lambda.extent, lambda.size) =
            (captures, capture_uses, extent, size);
        self.count(extent);
    }

    fn innermost(&mut self) -> &mut Names {
        self.frames.last_mut().expect("the outermost frame is never popped")
    }

    /// Only a function's definition is measured.
    #[inline]
    fn count(&mut self, held: Extent) {
        let [_, .., names] = &mut self.frames[..] else { return };
        names.size += 1;
        names.extent = names.extent.beside(held).beside(Extent::flat(size_of::<Node>()));
    }
}

#[inline]
fn bind(cx: &Context, frames: &mut [Names], name: &str, is_called: bool, takes_free_names: bool) -> Binding {
    if !is_called || cx.language.variables_hide_functions() {
        let is_argument = |names: &Names| {
            !names.places.is_empty() && matches!(names.places.get(name), Some(Place::Argument(_)))
        };
        if let Some(owner) = frames.iter().rposition(is_argument) {
            return reach(&mut frames[owner..], name);
        }
        if let Some(value) = cx.variable(name) {
            return value.as_live().map_or(Binding::Value(value), Binding::Live);
        }
    }
    let function = || cx.scope.function(name).or_else(|| cx.language.library().get(name).cloned());
    if let Some(builtin) = is_called.then(function).flatten() {
        return Binding::Builtin(builtin);
    }
    let last_resort = || cx.scope.last_resort(name).filter(|_| !is_called);
    match cx.language.constant(name, cx.host).or_else(last_resort) {
        Some(value) => Binding::Value(value),
        None if takes_free_names && !is_called => {
            frames[0].add_argument(name.into());
            reach(frames, name)
        }
        None => Binding::Unknown,
    }
}

/// Passes an argument of the first frame down through each of the others.
fn reach(frames: &mut [Names], name: &str) -> Binding {
    let outermost = frames[0].places[name];
    Binding::Place(frames[1..].iter_mut().fold(outermost, |outer, names| names.capture(name, outer)))
}

fn lambda_at(tree: &mut Tree, id: NodeId) -> &mut Lambda {
    match tree.expr_mut(id) {
        Expr::Lambda(lambda) => lambda,
        _ => unreachable!("the caller matched a lambda"),
    }
}
