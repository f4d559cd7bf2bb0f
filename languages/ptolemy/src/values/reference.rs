//! Object tokens: references to things outside the language, such as a model's actors.

use std::any::Any;
use std::fmt::{self, Debug, Display};
use std::sync::Arc;

use deferent_core::{Context, Error, Extent, Label, Object, Result, Value};

/// What an object token refers to. It displays as it does between the token's brackets.
pub trait Referent: Any + Debug + Display + Send + Sync {
    /// Whether it is of this class, or of one that descends from it.
    fn is_a(&self, class: &str) -> bool;

    /// Whether both are the same thing.
    fn is(&self, other: &dyn Referent) -> bool;

    /// The value of `this.name(arguments)`; `None` if it has nothing of that name.
    fn member(&self, cx: &mut Context, name: &str, arguments: &[Value]) -> Option<Result<Value>>;

    /// Its size, for the limits.
    fn extent(&self) -> Extent;
}

/// A reference, which may be null, and the class of its type.
#[derive(Debug)]
pub(crate) struct Reference {
    pub class: Option<Label>,
    pub target: Option<Arc<dyn Referent>>,
}

impl Reference {
    pub fn null(class: Option<Label>) -> Value {
        Value::object(Self { class, target: None })
    }

    pub fn cast(&self, class: Option<Label>) -> Result<Value> {
        match (&self.target, &class) {
            (Some(target), Some(class)) if !target.is_a(class) => {
                Err(Error::wrong_type(format!("cannot cast {self} to {class}: it is not of that class")))
            }
            _ => Ok(Value::object(Self { class, target: self.target.clone() })),
        }
    }

    pub fn is(&self, other: &Self) -> bool {
        match (&self.target, &other.target) {
            (Some(a), Some(b)) => a.is(&**b),
            (a, b) => a.is_none() && b.is_none(),
        }
    }
}

impl Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let target: &dyn Display = self.target.as_ref().map_or(&"null", |target| target);
        match &self.class {
            Some(class) => write!(f, "object({target}: {class})"),
            None => write!(f, "object({target})"),
        }
    }
}

impl Object for Reference {
    fn extent(&self) -> Extent {
        let class = Extent::flat(self.class.as_ref().map_or(0, |class| class.len()));
        self.target.as_ref().map_or(class, |target| target.extent().beside(class))
    }

    fn is_nil(&self) -> bool {
        self.target.is_none()
    }
}

/// The value of a member of an object token that is not null.
pub(crate) fn member(
    cx: &mut Context,
    receiver: &Value,
    name: &str,
    arguments: &[Value],
) -> Option<Result<Value>> {
    receiver.downcast::<Reference>()?.target.as_ref()?.member(cx, name, arguments)
}
