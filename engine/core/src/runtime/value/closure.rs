//! Function values.

use std::sync::Arc;

use crate::{Code, Expr, Extent, Footprint, Lambda, Memo, NodeId, Value};

/// A definition, with the values that it captured.
#[derive(Debug)]
pub struct Closure {
    code: Arc<Code>,
    node: NodeId,
    captured: Box<[Value]>,
    extent: Extent,
    _footprint: Footprint,
    /// For the language, which may keep the function's type here.
    pub memo: Memo,
}

impl Closure {
    pub(crate) fn new(code: Arc<Code>, node: NodeId, captured: Box<[Value]>) -> Self {
        let lambda = lambda_at(&code, node);
        // A captured value counts once for each use, as it does in the function's printed text.
        let held = captured.iter().zip(&lambda.capture_uses).map(|(value, &uses)| {
            let extent = value.extent();
            Extent { bytes: extent.bytes.saturating_mul(uses), ..extent }
        });
        let extent = Extent::around(0, held).beside(lambda.extent);
        let footprint = Footprint::new(size_of::<Self>() + size_of_val(&*captured));
        Self { code, node, captured, extent, _footprint: footprint, memo: Memo::default() }
    }

    /// The code that holds the definition.
    #[inline]
    pub fn code(&self) -> &Arc<Code> {
        &self.code
    }

    /// The definition.
    #[inline]
    pub fn lambda(&self) -> &Lambda {
        lambda_at(&self.code, self.node)
    }

    /// The values of the definition's `captures`.
    #[inline]
    pub fn captured(&self) -> &[Value] {
        &self.captured
    }

    /// Its size and depth.
    pub fn extent(&self) -> Extent {
        self.extent
    }
}

#[inline]
fn lambda_at(code: &Code, node: NodeId) -> &Lambda {
    match &code.tree[node] {
        Expr::Lambda(lambda) => lambda,
        _ => unreachable!("a closure is only made from a lambda"),
    }
}
