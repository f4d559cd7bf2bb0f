//! Small caches that threads share without locks.

use std::any::Any;
use std::fmt;
use std::sync::OnceLock;

/// A place in a tree or a value where a language keeps what it has worked out about it.
#[derive(Default)]
pub struct Memo(OnceLock<Box<dyn Any + Send + Sync>>);

impl Memo {
    /// What was kept, if it is a `T`.
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.0.get()?.downcast_ref()
    }

    /// What was kept, or else what `make` gives. One memo must always be asked for the same type.
    #[inline]
    pub fn get_or_keep<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| Box::new(make())).downcast_ref().expect("a memo holds one type")
    }

    /// Keeps `value`, unless something is kept already.
    pub fn keep<T: Any + Send + Sync>(&self, value: T) {
        self.0.get_or_init(|| Box::new(value));
    }
}

/// A copy works things out afresh.
impl Clone for Memo {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl fmt::Debug for Memo {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Memo")
    }
}

/// Keeps the first few entries that it is given. Nearly every use meets one or two sets of types.
#[derive(Debug)]
pub struct SmallCache<T>([OnceLock<T>; 4]);

impl<T> Default for SmallCache<T> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<T> SmallCache<T> {
    /// The first entry that `fits`.
    #[inline]
    pub fn find(&self, fits: impl Fn(&T) -> bool) -> Option<&T> {
        self.0.iter().map_while(OnceLock::get).find(|entry| fits(entry))
    }

    /// The first entry that `fits`, or else the one that `make` gives; `None` if there is no room for it.
    #[inline]
    pub fn find_or_add(&self, fits: impl Fn(&T) -> bool, make: impl Fn() -> T) -> Option<&T> {
        self.0.iter().map(|slot| slot.get_or_init(&make)).find(|entry| fits(entry))
    }
}
