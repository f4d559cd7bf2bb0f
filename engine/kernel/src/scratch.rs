//! Working memory that costs no allocation once a thread is warm.

use std::cell::RefCell;

use crate::word::Word;

/// Requests up to this many words are met from the stack.
const MAX_ON_STACK: usize = 16;
/// A buffer of more words than this is not worth keeping for the life of the thread.
const MAX_KEPT: usize = 1 << 20;

thread_local! {
    static SPARE: RefCell<Vec<Vec<Word>>> = const { RefCell::new(Vec::new()) };
}

/// Lends `work` that many words, with arbitrary contents.
#[inline]
pub fn with_scratch<R>(words: usize, work: impl FnOnce(&mut [Word]) -> R) -> R {
    if words <= MAX_ON_STACK { work(&mut [0.0; MAX_ON_STACK][..words]) } else { with_spare(words, work) }
}

#[inline(never)]
fn with_spare<R>(words: usize, work: impl FnOnce(&mut [Word]) -> R) -> R {
    let spare = SPARE.try_with(|spare| spare.borrow_mut().pop()).ok().flatten();
    let mut buffer = spare.filter(|buffer| buffer.len() >= words).unwrap_or_else(|| vec![0.0; words]);
    let result = work(&mut buffer[..words]);
    if words <= MAX_KEPT {
        // This fails only while the thread exits, when there is no later use to keep it for.
        _ = SPARE.try_with(|spare| spare.borrow_mut().push(buffer));
    }
    result
}
