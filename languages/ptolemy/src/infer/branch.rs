//! `c ? a : b` converts the branch that it takes to the join with the inferred type of the other.
//!
//! That type depends on the types of the arguments in this very call, so each conditional keeps it for
//! the first few sets of types that it meets.

use deferent_core::{Conditional, Context, Expr, Frame, NodeId, Place, Result, SmallCache, Tree, Value};

use super::walk::{Mode, Slots, Walker};
use crate::types::{Type, convert, has_type, type_of};

/// What a conditional remembers of one branch.
struct Branch {
    /// The slots that the branch reads.
    places: Vec<Place>,
    size: usize,
    /// The types of those slots, and a sample of the branch's type for them.
    known: SmallCache<(Vec<Type>, Value)>,
}

impl Branch {
    fn of(tree: &Tree, root: NodeId) -> Self {
        let (mut places, mut size, mut unvisited) = (Vec::new(), 0, vec![root]);
        while let Some(id) = unvisited.pop() {
            size += 1;
            match &tree[id] {
                Expr::Name(name) => places.extend(name.binding.place()),
                Expr::Lambda(lambda) => places.extend(&lambda.captures),
                expr => unvisited.extend(expr.children()),
            }
        }
        places.sort_unstable();
        places.dedup();
        Self { places, size, known: SmallCache::default() }
    }
}

pub(crate) fn skipped_branch(
    cx: &mut Context,
    frame: &Frame,
    choice: &Conditional,
    skipped: NodeId,
) -> Result<Value> {
    const STEPS_PER_NODE: usize = 8;
    let branches = choice
        .memo
        .get_or_keep(|| [choice.then, choice.otherwise].map(|root| Branch::of(&frame.code.tree, root)));
    let branch = &branches[usize::from(skipped != choice.then)];
    let fits = |(types, _): &(Vec<Type>, Value)| {
        branch.places.iter().zip(types).all(|(&place, ty)| has_type(frame.get(place), ty))
    };
    if let Some((_, sample)) = branch.known.find(fits) {
        return Ok(sample.clone());
    }
    cx.charge(branch.size * STEPS_PER_NODE)?;
    let types: Vec<Type> = branch.places.iter().map(|&place| type_of(frame.get(place))).collect();
    let slots = Slots::typed_by(frame, |place| {
        branch.places.binary_search(&place).map_or(Type::General, |position| types[position].clone())
    });
    let mode = Mode { folds: frame.lambda.is_some(), ..Mode::EXPRESSION };
    let sample = Walker::new(cx, frame.code, mode).node(&slots, skipped)?.ty().sample();
    branch.known.find_or_add(fits, || (types.clone(), sample.clone()));
    Ok(sample)
}

#[inline]
pub(crate) fn reconcile(cx: &mut Context, taken: Value, skipped: &Value) -> Result<Value> {
    if taken.is_inline() && std::mem::discriminant(&taken) == std::mem::discriminant(skipped) {
        return Ok(taken);
    }
    let (own, other) = (type_of(&taken), type_of(skipped));
    let joined = own.join(&other);
    let is_unchanged = matches!((&own, &joined), (Type::Array(a, _), Type::Array(b, _)) if a == b);
    if is_unchanged { Ok(taken) } else { convert(cx, taken, &joined) }
}
