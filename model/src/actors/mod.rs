//! The actors that a run supports, and what they see of it. Nothing here knows how they are wired or ordered.

mod actor;
mod firing;
mod formula;
mod kernels;
mod library;
pub(crate) mod machine;
mod port;
mod setup;
mod world;

pub(crate) use actor::{Actor, Build};
pub(crate) use firing::{Clock, Firing, Slot};
pub(crate) use formula::Formula;
pub(crate) use library::{class, class_names};
pub(crate) use port::Port;
pub(crate) use setup::{Bound, Declarations, Setup};
pub(crate) use world::World;

use crate::facts::Shape;

/// The ports and parameters that an actor of this class starts with.
pub(crate) fn shape(name: &str) -> Option<&'static Shape> {
    class(name).map(|class| &class.shape)
}
