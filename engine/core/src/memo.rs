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

    /// Keeps `value`, unless something is kept already.
    pub fn keep<T: Any + Send + Sync>(&self, value: T) {
        self.0.get_or_init(|| Box::new(value));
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

    /// Whether another entry would be refused.
    pub fn is_full(&self) -> bool {
        self.0.iter().all(|slot| slot.get().is_some())
    }

    /// Keeps `entry`, or hands it back if there is no room.
    pub fn insert(&self, entry: T) -> Result<&T, T> {
        let mut entry = Some(entry);
        for slot in &self.0 {
            let kept = slot.get_or_init(|| entry.take().expect("the loop ends once the entry is taken"));
            if entry.is_none() {
                return Ok(kept);
            }
        }
        Err(entry.expect("no slot took the entry"))
    }
}
