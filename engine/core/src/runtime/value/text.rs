//! Shared strings.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use crate::Footprint;

/// A shared string, which grows in place while it has one owner.
#[derive(Clone)]
pub struct Text(Arc<(String, Footprint)>);

impl Text {
    /// Adds to the end.
    pub fn push_str(&mut self, more: &str) {
        if let Some((text, footprint)) = Arc::get_mut(&mut self.0) {
            footprint.grow(more.len());
            text.push_str(more);
        } else {
            *self = [&**self, more].concat().into();
        }
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        let footprint = Footprint::new(size_of::<(String, Footprint)>() + text.len());
        Self(Arc::new((text, footprint)))
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.0.0
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (**self).fmt(f)
    }
}
