//! The tree that every parser builds and the one evaluator walks.
//!
//! Nodes live in one vector, children before parents, so a tree is quick to make and drops without recursion.
//! Operators of one precedence form a flat chain: a sum of 10^5 terms is one level deep.

mod binding;
mod branch;
mod code;
mod frame;

use std::any::Any;
use std::fmt::Debug;
use std::ops::Index;

use deferent_kernel::{Builder, Reg};
use smallvec::SmallVec;
use smol_str::SmolStr;

pub use binding::{Binding, Live, Place};
pub use branch::Branch;
pub use code::Code;
pub use frame::Frame;

use crate::limits::exceeded;
use crate::{BinaryOp, Context, Extent, Label, Limits, Memo, Result, Span, UnaryOp, Value};

/// As many nodes as fit in the kilobyte that allocators serve fastest.
const FIRST_CAPACITY: usize = 1024 / size_of::<Node>();

/// A node's position in its tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

/// One operator of a chain, with the operand to its right.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// The operator.
    pub op: BinaryOp,
    /// Its right operand.
    pub operand: NodeId,
}

/// Syntax that only one language has, such as a kind of bracket. Its operands are evaluated first, in order.
pub trait Form: Any + Debug + Send + Sync {
    /// The value, given those of the operands.
    fn apply(&self, cx: &mut Context, operands: &mut [Value]) -> Result<Value>;

    /// If the value is just a part of the one operand, as a field is of a record: that part.
    fn part_of<'v>(&self, _operand: &'v Value) -> Option<&'v Value> {
        None
    }

    /// Whether the same operands always give the same value, and nothing else happens.
    fn is_pure(&self) -> bool {
        true
    }

    /// The kernel operations, as for [`Language::lower`](crate::Language::lower).
    fn lower(&self, _builder: &mut Builder, _operands: &[Reg]) -> Option<Reg> {
        None
    }
}

/// A use of a name.
#[derive(Debug)]
pub struct Name {
    /// The name as written. A short one takes no allocation.
    pub text: SmolStr,
    /// What it stands for.
    pub binding: Binding,
}

/// `test ? then : otherwise`
#[derive(Debug)]
pub struct Conditional {
    /// The condition.
    pub test: NodeId,
    /// The branch for true.
    pub then: NodeId,
    /// The branch for false.
    pub otherwise: NodeId,
    /// For [`Language::skipped_branch`](crate::Language::skipped_branch).
    pub memo: Memo,
    branches: branch::Branches,
}

/// A parameter of a function.
#[derive(Debug)]
pub struct Parameter {
    /// Its name.
    pub name: Label,
    /// An expression that states its type. The evaluator never runs it.
    pub annotation: Option<NodeId>,
}

/// The definition of a function value.
#[derive(Debug)]
pub struct Lambda {
    /// The parameters.
    pub parameters: Vec<Parameter>,
    /// The body.
    pub body: NodeId,
    /// The slots of the enclosing frame that the body uses.
    pub captures: Vec<Place>,
    /// For each of `captures`, how often the body reads it.
    pub(crate) capture_uses: Vec<usize>,
    /// The extent of the definition, with the constants in it.
    pub(crate) extent: Extent,
    /// The number of nodes in the definition, which is what a call is charged.
    pub(crate) size: usize,
}

impl Lambda {
    /// A definition whose names are not yet resolved.
    pub fn new(parameters: Vec<Parameter>, body: NodeId) -> Self {
        Self {
            parameters,
            body,
            captures: Vec::new(),
            capture_uses: Vec::new(),
            extent: Extent::default(),
            size: 0,
        }
    }
}

/// A node of the tree.
#[derive(Debug)]
pub enum Expr {
    /// A value written out.
    Literal(Value),
    /// A name.
    Name(Name),
    /// A prefix operator and its operand.
    Unary(UnaryOp, NodeId),
    /// Infix operators, applied from the left.
    Chain(NodeId, Box<[Link]>),
    /// Conditions, evaluated until one of them is the given boolean: true for "or", false for "and".
    ShortCircuit(bool, Box<[NodeId]>),
    /// A choice of two branches.
    Conditional(Box<Conditional>),
    /// A target and its arguments: a call of a built-in or of a function value, or indexing.
    Call(NodeId, Box<[NodeId]>),
    /// A language's own syntax, and its operands.
    Form(Box<dyn Form>, Box<[NodeId]>),
    /// The definition of a function value.
    Lambda(Box<Lambda>),
}

impl Expr {
    /// A name that is not yet resolved.
    #[inline]
    pub fn name(text: &str) -> Self {
        const SHORT: usize = 16;
        Self::Name(Name {
            text: if text.len() <= SHORT { SmolStr::new_inline(text) } else { text.into() },
            binding: Binding::Unknown,
        })
    }

    /// `test ? then : otherwise`
    pub fn conditional(test: NodeId, then: NodeId, otherwise: NodeId) -> Self {
        Self::Conditional(Box::new(Conditional {
            test,
            then,
            otherwise,
            memo: Memo::default(),
            branches: Default::default(),
        }))
    }

    /// The nodes directly below this one, in the order of the source.
    pub fn children(&self) -> SmallVec<[NodeId; 8]> {
        if let Self::Lambda(lambda) = self {
            return lambda.parameters.iter().filter_map(|p| p.annotation).chain([lambda.body]).collect();
        }
        (0..).map_while(|position| self.operand(position)).collect()
    }

    /// One of the children, unless this is a lambda.
    #[inline(always)]
    pub(crate) fn operand(&self, position: usize) -> Option<NodeId> {
        match (self, position) {
            (Self::Unary(_, first) | Self::Chain(first, _) | Self::Call(first, _), 0) => Some(*first),
            (Self::Chain(_, links), _) => links.get(position - 1).map(|link| link.operand),
            (Self::Call(_, arguments), _) => arguments.get(position - 1).copied(),
            (Self::ShortCircuit(_, operands) | Self::Form(_, operands), _) => operands.get(position).copied(),
            (Self::Conditional(choice), _) => {
                [choice.test, choice.then, choice.otherwise].get(position).copied()
            }
            (Self::Literal(_) | Self::Name(_) | Self::Unary(..) | Self::Lambda(_), _) => None,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Node {
    pub expr: Expr,
    pub span: Span,
    height: u32,
}

impl Node {
    /// Whether a walk from here needs so little stack that it can do without a look at what is left.
    #[inline(always)]
    pub fn is_shallow(&self) -> bool {
        self.height < 8
    }
}

/// An expression. Its root is the node that was added last, unless another is set.
#[derive(Debug)]
pub struct Tree {
    nodes: Vec<Node>,
    root: NodeId,
    limits: Limits,
}

impl Tree {
    /// A tree with no nodes yet, which will refuse to grow past the limits.
    pub fn new(limits: &Limits) -> Self {
        Self { nodes: Vec::with_capacity(FIRST_CAPACITY), root: NodeId(0), limits: *limits }
    }

    /// Adds a node whose children are there already.
    #[inline(always)]
    pub fn push(&mut self, expr: Expr, span: Span) -> Result<NodeId> {
        let height = if matches!(expr, Expr::Literal(_) | Expr::Name(_)) { 0 } else { self.height_of(&expr) };
        self.check(height, span)?;
        self.root = NodeId(self.nodes.len() as u32);
        self.nodes.push(Node { expr, span, height });
        Ok(self.root)
    }

    fn height_of(&self, expr: &Expr) -> u32 {
        let above = |child| self.node(child).height + 1;
        match expr {
            Expr::Lambda(_) => expr.children().into_iter().map(above).max(),
            _ => (0..).map_while(|position| expr.operand(position)).map(above).max(),
        }
        .unwrap_or(0)
    }

    #[inline]
    fn check(&self, height: u32, span: Span) -> Result<()> {
        self.limits.check_nesting(height as usize).map_err(|error| error.at(span))?;
        if self.nodes.len() > self.limits.memory / (2 * size_of::<Node>()) {
            return Err(exceeded("the expression is too large", "memory", self.limits.memory).at(span));
        }
        Ok(())
    }

    /// The node that stands for the whole expression.
    pub fn root(&self) -> NodeId {
        self.root
    }

    /// Makes a node the root. Those that are not below it are no longer part of the expression.
    pub fn set_root(&mut self, id: NodeId) {
        self.root = id;
    }

    /// The root and the nodes below it, in the order of the source.
    pub fn walk(&self) -> impl Iterator<Item = NodeId> {
        let mut unvisited = vec![self.root];
        std::iter::from_fn(move || {
            unvisited.pop().inspect(|&id| unvisited.extend(self[id].children().into_iter().rev()))
        })
    }

    /// Where a node is in the source.
    #[inline]
    pub fn span(&self, id: NodeId) -> Span {
        self.node(id).span
    }

    /// Widens a node's span to take in its brackets.
    pub fn enclose(&mut self, id: NodeId, span: Span) {
        self.nodes[id.0 as usize].span = span;
    }

    /// Every node, children before their parents.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    #[inline]
    pub(crate) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    /// A node, to change. It must not become deeper.
    pub fn expr_mut(&mut self, id: NodeId) -> &mut Expr {
        &mut self.nodes[id.0 as usize].expr
    }
}

impl Index<NodeId> for Tree {
    type Output = Expr;

    #[inline]
    fn index(&self, id: NodeId) -> &Expr {
        &self.node(id).expr
    }
}
