//! Questions about the bits of an exact integer's magnitude.

use super::bignum::Signed;
use crate::value::Value;

const WORD_BITS: usize = u64::BITS as usize;

fn with_magnitude<T: Default>(n: Value, answer: impl FnOnce(&[u64]) -> T) -> T {
    Signed::of(n).map(|n| answer(n.magnitude())).unwrap_or_default()
}

pub fn magnitude_ones(n: Value) -> i64 {
    with_magnitude(n, |words| words.iter().map(|word| i64::from(word.count_ones())).sum())
}

pub fn magnitude_length(n: Value) -> i64 {
    with_magnitude(n, |words| {
        (words.len() * WORD_BITS) as i64 - words.last().map_or(0, |top| top.leading_zeros().into())
    })
}

pub fn magnitude_bit(n: Value, index: i64) -> bool {
    let (word, bit) = (index as usize / WORD_BITS, index as usize % WORD_BITS);
    with_magnitude(n, |words| words.get(word).is_some_and(|word| word >> bit & 1 == 1))
}
