//! What `var` defines, and the private variables of a message box.

use std::sync::Arc;

use deferent_core::{Context, Extent, Form, Live, Object, Result, Value};

use crate::instance::{Content, Instance, make_room};

/// Code that names a variable reads it afresh each time.
#[derive(Clone, Debug)]
pub(crate) struct Variable(Arc<Instance<Held>>);

#[derive(Debug, Default)]
struct Held(Value);

impl Content for Held {
    fn bytes(&self) -> usize {
        self.0.extent().bytes
    }
}

impl Variable {
    pub fn holding(cx: &mut Context, value: Value) -> Result<Self> {
        Ok(Self(Arc::new(Instance::new(cx, Held(value))?)))
    }

    pub fn write(&self, cx: &mut Context, value: Value) -> Result<()> {
        make_room::<u8>(cx, value.extent().bytes).map(|()| self.0.change(|held| held.0 = value))
    }
}

impl Object for Variable {
    fn extent(&self) -> Extent {
        Extent::default()
    }

    fn as_live(self: Arc<Self>) -> Option<Arc<dyn Live>> {
        Some(self)
    }
}

impl Live for Variable {
    fn read(&self, _: &mut Context) -> Result<Value> {
        Ok(self.0.read(|held| held.0.clone()))
    }
}

/// A private variable, which no scope holds, is read as syntax.
impl Form for Variable {
    fn apply(&self, cx: &mut Context, _: &mut [Value]) -> Result<Value> {
        self.read(cx)
    }

    fn is_pure(&self) -> bool {
        false
    }
}
