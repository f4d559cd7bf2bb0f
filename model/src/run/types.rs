//! Type resolution: the least types that satisfy all bounds, found by raising types until none needs it.

use std::collections::VecDeque;

use deferent_core::{Error, Result};
use deferent_ptolemy::embedding::Type;

use crate::actors::{Bound, Declarations, Formula, World};
use crate::tree::Id;

/// No ascent through the single types is this long. One that is, nests an array in itself.
const MOST_RAISES: u8 = 40;
/// A record of two copies of its input doubles with each actor.
const LARGEST_TYPE: usize = 1 << 20;

/// The type of every port, and of what is assigned to each parameter, by its index.
pub(super) fn resolve(world: &mut World, declared: &mut Declarations) -> Result<Vec<Type>> {
    let (len, bounds) = (world.tree().len(), &declared.bounds);
    let (mut types, mut is_fixed) = (vec![Type::Unknown; len], vec![false; len]);
    for (port, ty) in &declared.types {
        (types[port.index()], is_fixed[port.index()]) = (ty.clone(), is_complete(ty));
    }
    let mut solver = Solver { world: world.reborrow(), formulas: &mut declared.formulas, types };
    solver.raise_all(bounds, &is_fixed)?;
    bounds.iter().try_for_each(|(target, bound)| solver.check(*target, bound))?;
    Ok(solver.types)
}

/// A type with a part left open, such as `arrayType(unknown)`, is only where resolution starts.
fn is_complete(ty: &Type) -> bool {
    std::iter::successors(Some(ty), |ty| ty.element()).all(|ty| *ty != Type::Unknown)
}

struct Solver<'a> {
    world: World<'a>,
    formulas: &'a mut [Formula],
    types: Vec<Type>,
}

impl Solver<'_> {
    fn raise_all(&mut self, bounds: &[(Id, Bound)], is_fixed: &[bool]) -> Result<()> {
        let mut pending: VecDeque<usize> =
            (0..bounds.len()).filter(|&n| !is_fixed[bounds[n].0.index()]).collect();
        let mut dependants = vec![Vec::new(); self.types.len()];
        for &position in &pending {
            self.operands(&bounds[position].1).iter().for_each(|id| dependants[id.index()].push(position));
        }
        let (mut is_pending, mut raises) = (vec![true; bounds.len()], vec![0; bounds.len()]);
        while let Some(position) = pending.pop_front() {
            let (target, bound) = &bounds[position];
            is_pending[position] = false;
            // A fault may vanish as the operands rise; `check` reports those that stay.
            let ty = self.value_of(bound).unwrap_or(Type::Unknown);
            if self.raise(*target, &ty, &mut raises[position])? {
                let woken = dependants[target.index()].iter();
                pending.extend(woken.filter(|&&next| !std::mem::replace(&mut is_pending[next], true)));
            }
        }
        Ok(())
    }

    /// Whether the type of `target` had to change.
    fn raise(&mut self, target: Id, ty: &Type, raises: &mut u8) -> Result<bool> {
        let present = &mut self.types[target.index()];
        if ty.is_below(present) {
            return Ok(false);
        }
        (*present, *raises) = (present.join(ty), *raises + 1);
        let extent = present.extent();
        if *raises > MOST_RAISES {
            return Err(self.world.refusal(target, "has a type that grows without end in a loop"));
        }
        if extent.bytes > LARGEST_TYPE || self.world.env.limits.check_nesting(extent.depth).is_err() {
            return Err(self.world.refusal(target, "has a type that is too large"));
        }
        Ok(true)
    }

    fn operands(&self, bound: &Bound) -> Vec<Id> {
        match *bound {
            Bound::Type(_) => Vec::new(),
            Bound::Port(id) | Bound::Parameter(id) => vec![id],
            Bound::Formula(formula) => self.formulas[formula].operands().collect(),
        }
    }

    fn value_of(&mut self, bound: &Bound) -> Result<Type> {
        match bound {
            Bound::Type(ty) => Ok(ty.clone()),
            Bound::Port(port) => Ok(self.types[port.index()].clone()),
            Bound::Parameter(parameter) => self.world.parameter_type(*parameter, &self.types),
            Bound::Formula(formula) => self.formulas[*formula].infer(&mut self.world, &self.types),
        }
    }

    fn check(&mut self, target: Id, bound: &Bound) -> Result<()> {
        let owner = self.world.tree()[target].container.unwrap_or(target);
        let given = self.value_of(bound).map_err(|error| self.world.blame(owner, error))?;
        let wanted = &self.types[target.index()];
        if given.is_below(wanted) {
            return Ok(());
        }
        let origin = match *bound {
            Bound::Port(id) | Bound::Parameter(id) => self.world.name(id),
            Bound::Formula(_) => "its expression".into(),
            Bound::Type(_) => "its actor".into(),
        };
        let message =
            format!("{} has the type {wanted}, but {origin} gives {given}", self.world.name(target));
        Err(self.world.tree().fault(target, Error::wrong_type(message)))
    }
}
