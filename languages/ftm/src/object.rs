//! Objects, and what every class must say of itself. An object carries its class, so this knows none of them.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use deferent_core::{Context, Error, Extent, Object, Result, Value};

use crate::instance::{Content, Instance};
use crate::rings::{Census, Holder};

/// What a class does outside its methods.
pub(crate) struct Class {
    pub name: &'static str,
    /// The prefixes under which its methods are declared. The first that has a name decides.
    pub families: &'static [&'static str],
    /// `(new class arguments...)`
    pub create: fn(&mut Context, &[Value]) -> Result<Value>,
    /// `object[index...]`, which may be no value.
    pub get: fn(&mut Context, &Value, &[Value]) -> Result<Value>,
    /// `(object[index...] = value)`
    pub put: fn(&mut Context, &Value, &[Value], Value) -> Result<()>,
    /// `(list object)`
    pub open: fn(&mut Context, &Value) -> Result<Vec<Value>>,
    /// What `set` and `:=` copy from it into an object of another class.
    pub table: fn(&mut Context, &Value) -> Result<Table>,
}

impl Class {
    /// A new object of this class.
    pub fn holding(&'static self, cx: &mut Context, content: impl Content) -> Result<Value> {
        let object = Arc::new(Mutable { class: self, instance: Box::new(Instance::new(cx, content)?) });
        if let Some(census) = cx.state::<Census>() {
            census.enter(Arc::<Mutable>::downgrade(&object));
        }
        Ok(Value::Object(object))
    }
}

impl fmt::Debug for Class {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// Cells row by row. A vector is one column, and keys or times stand beside their values.
pub(crate) struct Table {
    pub rows: usize,
    pub columns: usize,
    pub cells: Vec<Value>,
}

impl Table {
    pub fn column(cells: Vec<Value>) -> Self {
        Self { rows: cells.len(), columns: 1, cells }
    }

    pub fn two_columns(cells: Vec<Value>) -> Self {
        Self { rows: cells.len() / 2, columns: 2, cells }
    }
}

/// Any object but a tuple.
#[derive(Debug)]
pub(crate) struct Mutable {
    pub class: &'static Class,
    instance: Box<dyn AnyInstance>,
}

trait AnyInstance: Object + Holder {}

impl<T: Content> AnyInstance for Instance<T> {}

impl Holder for Mutable {
    fn held(&self) -> Vec<Value> {
        self.instance.held()
    }

    fn empty(&self) {
        self.instance.empty();
    }
}

impl Object for Mutable {
    fn extent(&self) -> Extent {
        self.instance.extent()
    }

    fn to_plain(&self) -> Option<Value> {
        self.instance.to_plain()
    }

    fn output_size(&self) -> usize {
        self.instance.output_size()
    }
}

impl<T: Content> Instance<T> {
    /// `None` if the value is no object with this kind of content.
    pub fn within(value: &Value) -> Option<&Self> {
        (&*value.downcast::<Mutable>()?.instance as &dyn Any).downcast_ref()
    }

    pub fn is(value: &Value) -> bool {
        Self::within(value).is_some()
    }

    /// For a value that is known to be of the right class, as a receiver is.
    pub fn of(value: &Value) -> Result<&Self> {
        Self::within(value).ok_or_else(|| {
            Error::wrong_type(format!("another class is needed, not the {}", type_name(value)))
        })
    }
}

pub(crate) fn is_object(value: &Value) -> bool {
    matches!(value, Value::Array(_)) || value.downcast::<Mutable>().is_some()
}

/// `int`, `float`, `symbol`, a class, or `list`.
pub(crate) fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Long(_) => "int",
        Value::Double(_) => "float",
        Value::Text(_) => "symbol",
        Value::Array(_) => "tuple",
        _ => value.downcast::<Mutable>().map_or("list", |object| object.class.name),
    }
}
