//! Sorting where the order is known and equal items cannot be told apart.

use crate::instance::Instance;
use crate::value::Vector;

/// Returns false, having changed nothing, unless every item is a fixnum.
pub fn sort_fixnums(_: &mut Instance, items: Vector, descending: bool) -> bool {
    if items.iter().any(|item| item.as_fixnum().is_none()) {
        return false;
    }
    // SAFETY: a value is a word, and these are all fixnums again before anything else sees them.
    let words: &mut [usize] =
        unsafe { core::slice::from_raw_parts_mut(items.elements().cast(), items.len()) };
    // As unsigned words, because the write barrier has that sort in every executable already.
    let flipped = if descending { usize::MAX >> 1 } else { !(usize::MAX >> 1) };
    words.iter_mut().for_each(|word| *word ^= flipped);
    words.sort_unstable();
    words.iter_mut().for_each(|word| *word ^= flipped);
    true
}
