//! Finds the last use of each argument of a function.
//!
//! There the value is moved, not shared, so that `fold` with `append` changes one array in place
//! and takes linear time.

use crate::{Binding, Effect, Expr, Name, NodeId, Place, Tree, with_stack};

/// A set of the first 64 arguments. Later ones always count as needed.
type Needed = u64;

fn bit(slot: usize) -> Needed {
    1u64.checked_shl(slot.min(64) as u32).unwrap_or(0)
}

pub(super) fn mark_last_uses(tree: &mut Tree) {
    for id in tree.ids() {
        if let Expr::Lambda(lambda) = &tree[id] {
            let body = lambda.body;
            walk(tree, body, 0);
        }
    }
}

/// Walks against the order of evaluation. Gives the arguments needed before `id`, from those needed after it.
fn walk(tree: &mut Tree, id: NodeId, after: Needed) -> Needed {
    let backwards = |tree: &mut Tree, children: &[NodeId], after| {
        with_stack(|| children.iter().rev().fold(after, |needed, &child| walk(tree, child, needed)))
    };
    match tree.expr_mut(id) {
        Expr::Name(name) => {
            let Binding::Place(Place::Argument(slot)) = name.binding else { return after };
            if !after & bit(slot) != 0 {
                name.binding = Binding::LastUse(slot);
            }
            after | bit(slot)
        }
        Expr::Lambda(lambda) => lambda.captures.iter().fold(after, |needed, place| match place {
            Place::Argument(slot) => needed | bit(*slot),
            Place::Captured(_) => needed,
        }),
        Expr::Conditional(choice) => {
            let (test, then, otherwise) = (choice.test, choice.then, choice.otherwise);
            let either = backwards(tree, &[then], after) | backwards(tree, &[otherwise], after);
            backwards(tree, &[test], either)
        }
        &mut Expr::Call(target, _) => backwards(
            tree,
            &tree[id].children(),
            if is_reflective(&tree[target]) { Needed::MAX } else { after },
        ),
        expr => {
            let children = expr.children();
            backwards(tree, &children, after)
        }
    }
}

/// Whether a call of `target` may read any argument of its caller.
fn is_reflective(target: &Expr) -> bool {
    matches!(target, Expr::Name(Name { binding: Binding::Builtin(builtin), .. }) if builtin.effect() == Effect::Reflective)
}
