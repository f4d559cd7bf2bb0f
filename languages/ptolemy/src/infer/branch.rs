//! The type of the branch that `c ? a : b` skips. The other is converted to the join of the two.
//!
//! That type depends on the types of the arguments in this very call, so each conditional keeps it for
//! the first few sets of types that it meets.

use deferent_core::{Conditional, Context, Frame, Item, NodeId, Result, SmallCache, Value};

use super::walk::{Mode, Slots, Walker};
use crate::type_of::{element_type, has_type, type_of};
use crate::types::Type;

/// The types of the slots that a branch reads, and a sample of the branch's type for them.
type Known = SmallCache<(Vec<Type>, Value)>;

pub(crate) fn skipped_branch(
    cx: &mut Context,
    frame: &Frame,
    choice: &Conditional,
    skipped: NodeId,
) -> Result<Value> {
    const STEPS_PER_NODE: usize = 8;
    let branch = choice.branch(&frame.code.tree, skipped);
    let known = &choice.memo.get_or_keep(<[Known; 2]>::default)[usize::from(skipped != choice.then)];
    let fits = |(types, _): &(Vec<Type>, Value)| {
        branch.places.iter().zip(types).all(|(&place, ty)| match (frame.get(place), ty) {
            (Value::Array(array), Type::Array(element, None)) => element_type(array) == **element,
            (value, _) => has_type(value, ty),
        })
    };
    if let Some((_, sample)) = known.find(fits) {
        return cx.pay_for_work().map(|()| sample.clone());
    }
    cx.charge((branch.size + frame.arguments.len() + frame.captured.len()) * STEPS_PER_NODE)?;
    let mut infer = |types: &[Type]| {
        let slots = Slots::typed_by(frame, |place| {
            branch.places.binary_search(&place).map_or(Type::General, |position| types[position].clone())
        });
        let mode = Mode { folds: frame.lambda.is_some(), ..Mode::EXPRESSION };
        Walker::new(cx, frame.code, mode).node(&slots, skipped).map(|fact| fact.ty())
    };
    let mut types: Vec<Type> = branch.places.iter().map(|&place| type_of(frame.get(place))).collect();
    let ty = infer(&types)?;
    // A length cannot matter to a flat type, and an array that grows would otherwise have a new type in each call.
    let part = ty.element().unwrap_or(&ty);
    if types.iter().any(|ty| matches!(ty, Type::Array(..)))
        && (part.item() != Item::Any || *part == Type::General)
    {
        let loose: Vec<Type> = types.iter().map(without_length).collect();
        if infer(&loose).is_ok_and(|found| without_length(&found) == without_length(&ty)) {
            types = loose;
        }
    }
    known.find_or_add(fits, || (types.clone(), ty.sample()));
    Ok(ty.sample())
}

fn without_length(ty: &Type) -> Type {
    if let Type::Array(element, _) = ty { Type::Array(element.clone(), None) } else { ty.clone() }
}
