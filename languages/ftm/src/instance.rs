//! State that is shared and changes in place, and its count against the memory limit.
//!
//! No code evaluates while it holds a lock, and only a view takes a second one: its matrix's. Other code copies what it needs
//! first, and so an object can be its own operand. No evaluation walks through objects, so they may contain themselves.

use std::fmt::Debug;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use deferent_core::{Context, Extent, Footprint, Item, Object, Result, Value, with_stack};

use crate::rings::Holder;

/// The bytes that all the instances of an engine hold. Variables cannot tell, since objects grow in place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger(Arc<AtomicUsize>);

/// Checks that `count` more of `T` fit in the memory limit, and charges for writing them.
pub(crate) fn make_room<T>(cx: &mut Context, count: usize) -> Result<()> {
    let held = cx.state::<Ledger>().map_or(0, |ledger| ledger.0.load(Relaxed));
    if count.saturating_mul(size_of::<T>()).saturating_add(held) > cx.limits.memory {
        return Err(cx.out_of_memory());
    }
    cx.reserve::<T>(count).and_then(|()| cx.charge(count))
}

/// What an instance holds.
pub(crate) trait Content: Debug + Default + Send + 'static {
    /// The bytes of its buffers, and the extents of the values in them. This is asked after each change, so it must be quick.
    fn bytes(&self) -> usize;

    /// The values through which an object of this kind could come to contain itself.
    fn parts(&self) -> impl Iterator<Item = &Value> {
        std::iter::empty()
    }

    /// For hosts and for JSON. It must not look into other objects.
    fn to_plain(&self) -> Option<Value> {
        None
    }

    /// How many numbers that gives.
    fn plain_len(&self) -> usize {
        0
    }
}

#[derive(Debug)]
pub(crate) struct Instance<T: Content> {
    /// The content, and its bytes as the ledger and the thread have them.
    state: Mutex<(T, usize, Footprint)>,
    ledger: Ledger,
}

impl<T: Content> Instance<T> {
    pub fn new(cx: &mut Context, content: T) -> Result<Self> {
        let instance = Self {
            state: Mutex::new((content, 0, Footprint::new(0))),
            ledger: cx.state().cloned().unwrap_or_default(),
        };
        instance.change(|_| ());
        make_room::<u8>(cx, 0).map(|()| instance)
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

impl<T: Content> Object for Instance<T> {
    fn extent(&self) -> Extent {
        Extent::default()
    }

    fn to_plain(&self) -> Option<Value> {
        self.read(T::to_plain)
    }

    fn output_size(&self) -> usize {
        Item::Double.output_size(self.read(T::plain_len).max(1))
    }
}

impl<T: Content> Holder for Instance<T> {
    fn held(&self) -> Vec<Value> {
        let is_container = |value: &&Value| matches!(value, Value::Array(_) | Value::Object(_));
        self.read(|content| content.parts().filter(is_container).cloned().collect())
    }

    fn empty(&self) {
        drop(self.change(std::mem::take));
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
