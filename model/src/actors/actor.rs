//! What an actor is.

use deferent_core::Result;

use super::firing::Firing;
use super::setup::Setup;
use crate::facts::{Flow, Shape};

/// A library class, declared once.
pub(crate) struct Class {
    pub shape: Shape,
    pub build: Build,
}

/// Checks an entity's settings, declares its types, and gives what is to fire.
pub(crate) type Build = fn(&mut Setup) -> Result<Box<dyn Actor>>;

/// What fires once in each iteration. Most actors are closures.
pub(crate) trait Actor: Send {
    fn fire(&mut self, firing: &mut Firing) -> Result<()>;

    /// The check at the end of a run that had no error.
    fn finish(&self) -> Result<()> {
        Ok(())
    }
}

impl<F: FnMut(&mut Firing) -> Result<()> + Send> Actor for F {
    fn fire(&mut self, firing: &mut Firing) -> Result<()> {
        self(firing)
    }
}

pub(super) fn fires(fire: impl FnMut(&mut Firing) -> Result<()> + Send + 'static) -> Result<Box<dyn Actor>> {
    Ok(Box::new(fire))
}

/// What a shape has unless it says otherwise.
pub(super) const ATOMIC: Shape =
    Shape { class: "", extends: "ptolemy.actor.TypedAtomicActor", ports: &[], defaults: &[], strings: &[] };

pub(super) const TRANSFORMER: Shape = Shape {
    extends: "ptolemy.actor.lib.Transformer",
    ports: &[("input", Flow::Input), ("output", Flow::Output)],
    ..ATOMIC
};
