//! What the names in a tree stand for.

use std::fmt::Debug;
use std::sync::Arc;

use crate::{Builtin, Context, Result, Value};

/// A variable whose value is not known until it is read, such as a timer.
pub trait Live: Debug + Send + Sync {
    /// Its value now.
    fn read(&self, cx: &mut Context) -> Result<Value>;
}

/// A slot of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// An argument of the function, or an input of the program.
    Argument(usize),
    /// A value that the function took from an enclosing one.
    Captured(usize),
}

/// What a name stands for. Resolving works it out once.
#[derive(Clone, Debug, Default)]
pub enum Binding {
    /// Nothing. That is an error only if the name is reached.
    #[default]
    Unknown,
    /// A slot of the frame.
    Place(Place),
    /// An argument that is not read again, so that its value can be taken and changed in place.
    LastUse(usize),
    /// A variable or a constant, with the value that it had.
    Value(Value),
    /// A variable that is read each time.
    Live(Arc<dyn Live>),
    /// A built-in function. Only the name in a call is bound so.
    Builtin(Arc<Builtin>),
}

impl Binding {
    /// The slot that the name reads, if it reads one.
    pub fn place(&self) -> Option<Place> {
        match *self {
            Self::Place(place) => Some(place),
            Self::LastUse(slot) => Some(Place::Argument(slot)),
            _ => None,
        }
    }
}
