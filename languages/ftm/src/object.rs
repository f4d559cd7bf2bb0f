//! Mutable objects, and what every class must say of itself.
//!
//! No code evaluates while it holds a lock, and only a view takes a second one: its matrix's. Other code copies what it needs
//! first, and so an object can be its own operand. Nothing walks through objects, so they may contain themselves.

use std::fmt::Debug;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use deferent_core::{
    Builtin, Context, Effect, Error, ErrorKind, Extent, Footprint, Kind, Library, Object, Overload, Result,
    Value, excerpt, with_stack,
};

use crate::atom::refusal;
use crate::classes::{self, CLASSES};

/// What a class does outside its methods.
pub(crate) struct Class {
    pub name: &'static str,
    /// The prefixes under which its methods are declared. The first that has a name decides.
    pub families: &'static [&'static str],
    pub has_instance: fn(&Value) -> bool,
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

/// Cells row by row. A vector is one column, and keys or times stand beside their values.
pub(crate) struct Table {
    pub rows: usize,
    pub columns: usize,
    pub cells: Vec<Value>,
}

pub(crate) fn class_of(value: &Value) -> Option<&'static Class> {
    CLASSES.iter().copied().find(|class| (class.has_instance)(value))
}

pub(crate) fn required_class(value: &Value) -> Result<&'static Class> {
    class_of(value).ok_or_else(|| refusal("an object", value))
}

pub(crate) fn class_named(name: &str) -> Result<&'static Class> {
    CLASSES.iter().copied().find(|class| class.name == name).ok_or_else(|| {
        Error::new(ErrorKind::Name, format!("unknown class `{}`", excerpt(name)))
            .suggesting(name, CLASSES.iter().map(|class| class.name))
    })
}

/// Calls a method. `values` are the receiver and then the arguments.
pub(crate) fn send(cx: &mut Context, name: &str, values: &mut [Value]) -> Result<Value> {
    let class = required_class(&values[0])?;
    let Some(method) =
        class.families.iter().find_map(|family| classes::methods().get(&format!("{family}.{name}")))
    else {
        let names = classes::methods()
            .iter()
            .filter_map(|method| method.name().split_once('.'))
            .filter(|(family, _)| class.families.contains(family));
        let error = Error::new(ErrorKind::Name, format!("{} has no method `{}`", class.name, excerpt(name)));
        return Err(error.suggesting(name, names.map(|(_, name)| name)));
    };
    method.run(cx, &method.overloads()[0], values)
}

/// Declares a method, such as `dict.size`. `run` gets the receiver and the arguments.
pub(crate) fn method<'l>(
    library: &'l mut Library,
    name: &'static str,
    help: &'static str,
    run: impl Fn(&mut Context, &Value, &[Value]) -> Result<Value> + Send + Sync + 'static,
) -> &'l mut Builtin {
    let overload = Overload::new(&[Kind::ANY, Kind::Rest], Kind::ANY, move |cx, values| {
        run(cx, &values[0], &values[1..])
    });
    library.declare(name, help).add(overload).having(Effect::Impure)
}

/// The bytes that all the objects of an engine hold. Variables cannot tell, since objects grow in place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger(Arc<AtomicUsize>);

/// What an object holds.
pub(crate) trait Content: Debug + Default + Send + 'static {
    /// The bytes of its buffers, and the extents of the values in them. This is asked after each change, so it must be quick.
    fn bytes(&self) -> usize;

    /// For hosts and for JSON. It must not look into other objects.
    fn to_plain(&self) -> Option<Value> {
        None
    }
}

#[derive(Debug)]
pub(crate) struct Instance<T: Content> {
    state: Mutex<(T, usize, Footprint)>,
    ledger: Ledger,
}

impl<T: Content> Instance<T> {
    /// A new object.
    pub fn create(cx: &mut Context, content: T) -> Result<Value> {
        let instance = Self {
            state: Mutex::new((content, 0, Footprint::new(0))),
            ledger: cx.state().cloned().unwrap_or_default(),
        };
        instance.change(|_| ());
        make_room::<u8>(cx, 0).map(|()| Value::object(instance))
    }

    pub fn is(value: &Value) -> bool {
        value.downcast::<Self>().is_some()
    }

    /// The object in a value that is known to be of this class, as a receiver is.
    pub fn of(value: &Value) -> Result<&Self> {
        value.downcast().ok_or_else(|| refusal("another class", value))
    }

    fn lock(&self) -> MutexGuard<'_, (T, usize, Footprint)> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn read<R>(&self, look: impl FnOnce(&T) -> R) -> R {
        look(&self.lock().0)
    }

    /// Whatever makes the content grow calls [`make_room`] first.
    pub fn change<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let (content, counted, footprint) = &mut *self.lock();
        let result = change(content);
        let bytes = size_of::<Self>() + content.bytes();
        if bytes != *counted {
            self.ledger.0.fetch_add(bytes.wrapping_sub(std::mem::replace(counted, bytes)), Relaxed);
            *footprint = Footprint::new(bytes);
        }
        result
    }
}

/// Checks that `count` more of `T` fit in the memory limit, and charges for writing them.
pub(crate) fn make_room<T>(cx: &mut Context, count: usize) -> Result<()> {
    let held = cx.state::<Ledger>().map_or(0, |ledger| ledger.0.load(Relaxed));
    if count.saturating_mul(size_of::<T>()).saturating_add(held) > cx.limits.memory {
        return Err(cx.out_of_memory());
    }
    cx.reserve::<T>(count).and_then(|()| cx.charge(count))
}

impl<T: Content> Object for Instance<T> {
    fn extent(&self) -> Extent {
        Extent::default()
    }

    fn to_plain(&self) -> Option<Value> {
        self.read(T::to_plain)
    }
}

impl<T: Content> Drop for Instance<T> {
    fn drop(&mut self) {
        let (content, counted, _) = self.state.get_mut().unwrap_or_else(PoisonError::into_inner);
        self.ledger.0.fetch_sub(*counted, Relaxed);
        // Objects may hold one another in a chain of any length.
        with_stack(|| drop(std::mem::take(content)));
    }
}
