//! Static types: of a function's result, of the branch that `?:` skips, and for `check` and `inferType`.

mod branch;
mod calls;
mod walk;

use deferent_core::{
    Closure, Code, Context, Expr, Frame, Inputs, Label, Limits, NodeId, Result, Sandbox, Statement, Value,
    Variables,
};
use rustc_hash::FxHashMap;

pub(crate) use branch::skipped_branch;
pub(crate) use calls::call_type;
use walk::{Mode, Slots, Walker};

use crate::Ptolemy;
use crate::type_of::type_of;
use crate::types::Type;

/// What is known of a node before it is evaluated.
#[derive(Clone, Debug)]
pub(crate) enum Fact {
    Constant(Value),
    Typed(Type),
}

pub(crate) type Facts = FxHashMap<NodeId, Fact>;

impl Fact {
    pub fn ty(&self) -> Type {
        match self {
            Self::Constant(value) => type_of(value),
            Self::Typed(ty) => ty.clone(),
        }
    }

    /// Charges for a walk over its type.
    fn pay_ahead(&self, cx: &mut Context) -> Result<()> {
        match self {
            Self::Constant(value) if value.is_inline() => {}
            Self::Constant(value) => drop(type_of(value)),
            Self::Typed(ty) => drop(ty.clone().paid_for()),
        }
        cx.pay_for_work()
    }

    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Constant(value) => Some(value),
            Self::Typed(_) => None,
        }
    }
}

/// The type of a whole expression, given the types of the values in its frame.
pub fn expression_type(cx: &mut Context, frame: &Frame) -> Result<Type> {
    Ok(Walker::new(cx, frame.code, Mode::EXPRESSION)
        .node(&Slots::typed_like(frame), frame.code.tree.root())?
        .ty())
}

/// A statement's target, and a sample of its type. Variables count by their types alone, since they may be samples too.
pub(crate) fn statement_type(cx: &mut Context, source: &str) -> Result<(Option<Label>, Value)> {
    let Statement { target, tree } = cx.language.parse(cx, source)?;
    let variable = |id| {
        if let Expr::Name(name) = &tree[id] {
            Some((name.text.as_str().into(), cx.scope.variable(&name.text)?))
        } else {
            None
        }
    };
    let (names, mut samples): (Vec<Label>, Vec<Value>) = tree.ids().filter_map(variable).unzip();
    let code = Code::resolve(cx, tree, source, Inputs::Named(&names));
    let ty = expression_type(cx, &Frame::outermost(&code, &mut samples))?;
    Ok((target, cx.admit(ty.sample())?))
}

/// Finds the faults in a function's definition, and keeps its type.
pub(crate) fn check_function(cx: &mut Context, function: &Closure) -> Result<()> {
    function.memo.keep(Walker::new(cx, function.code(), Mode::DEFINITION).closure(function)?);
    Ok(())
}

pub(crate) fn function_type(function: &Closure) -> Type {
    if let Some(ty) = function.memo.get::<Type>() {
        return ty.clone();
    }
    let ty = aside(|cx| Walker::new(cx, function.code(), Mode::DESCRIPTION).closure(function))
        .unwrap_or(Type::General);
    function.memo.keep(ty.clone());
    ty
}

/// What is known of each node of a function's definition.
pub(crate) fn facts_about(function: &Closure) -> Facts {
    aside(|cx| {
        let mut walker = Walker::new(cx, function.code(), Mode::DESCRIPTION);
        walker.facts = Some(Facts::default());
        _ = walker.closure(function);
        walker.facts.unwrap_or_default()
    })
}

/// Runs `work` outside any evaluation. Its work is paid for only afterwards, so it may fold only small constants.
fn aside<T>(work: impl FnOnce(&mut Context) -> T) -> T {
    let limits = Limits { steps: 100_000, memory: 1 << 20, call_depth: 16, ..Limits::default() };
    work(&mut Context::new(&Ptolemy, &Variables::default(), &Sandbox, &limits))
}
