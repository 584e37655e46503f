//! Hash codes that agree with `eqv?` and `equal?`, and that no collection changes.

use crate::instance::Instance;
use crate::value::{Text, Value};
use leveret_abi::layout::{self, Kind};

/// How many parts of a key count, and how deep they may lie. Limits make a cyclic key finite, and
/// the same parts of any two `equal?` keys fall within them.
const MAX_PARTS: usize = 4096;
const MAX_DEPTH: usize = 64;

const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

pub fn eqv_hash(instance: &mut Instance, key: Value, symbols_by_name: bool) -> i64 {
    // Objects numbered one after another are often looked up so, and should share cache lines.
    if key.is_pointer() && !key.is_boxed_number() {
        return instance.heap.identity(key).into();
    }
    equal_hash(instance, key, symbols_by_name)
}

pub fn equal_hash(instance: &mut Instance, key: Value, symbols_by_name: bool) -> i64 {
    let mut hasher = Hasher { instance, symbols_by_name, state: 0, parts_left: MAX_PARTS };
    hasher.add_value(key, MAX_DEPTH);
    finish(hasher.state)
}

/// What `equal_hash` gives for a string.
pub fn string_hash(text: Text) -> i64 {
    finish(mix_text(0, &text))
}

fn finish(state: u64) -> i64 {
    mix(state, 0) as i64 & layout::FIXNUM_MAX
}

struct Hasher<'a> {
    instance: &'a mut Instance,
    symbols_by_name: bool,
    state: u64,
    parts_left: usize,
}

/// Folding the two halves of the product lets every bit of the word reach every bit of the state.
fn mix(state: u64, word: u64) -> u64 {
    let product = u128::from((state ^ word).wrapping_add(MULTIPLIER)) * u128::from(MULTIPLIER);
    product as u64 ^ (product >> 64) as u64
}

fn mix_bytes(state: u64, bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks();
    let last = rest.iter().fold(rest.len() as u64, |word, &byte| word << 8 | u64::from(byte));
    mix(words.iter().map(|&word| u64::from_le_bytes(word)).fold(state, mix), last)
}

/// Three code points fit in a word.
fn mix_text(state: u64, text: &[u32]) -> u64 {
    let pack = |codes: &[u32]| codes.iter().fold(1, |word, &code| word << 21 | u64::from(code));
    let (triples, rest) = text.as_chunks::<3>();
    mix(triples.iter().map(|triple| pack(triple)).fold(state, mix), pack(rest))
}

impl Hasher<'_> {
    fn add(&mut self, word: u64) {
        self.state = mix(self.state, word);
    }

    fn add_value(&mut self, mut value: Value, depth: usize) {
        while self.parts_left > 0 && depth > 0 {
            self.parts_left -= 1;
            let Some((first, rest)) = value.as_pair() else {
                return self.add_other(value, depth);
            };
            self.add(layout::PAIR_TAG);
            self.add_value(first, depth - 1);
            value = rest;
        }
    }

    fn add_other(&mut self, value: Value, depth: usize) {
        let parts = |kind| value.as_array::<Value>(kind);
        if let Some(x) = value.as_flonum() {
            self.add(if x.is_nan() { f64::NAN } else { x }.to_bits());
        } else if value.tag() == layout::SYMBOL_TAG && self.symbols_by_name {
            let name = self.instance.symbols.name((value.bits() >> layout::TAG_BITS) as usize);
            self.state = mix_bytes(self.state, name.as_bytes());
        } else if !value.is_pointer() {
            self.add(value.bits());
        } else if let Some(text) = value.as_array::<u32>(Kind::String) {
            self.state = mix_text(self.state, &text);
        } else if let Some(bytes) = value.as_array::<u8>(Kind::Bytevector) {
            self.state = mix_bytes(self.state, &bytes);
        } else if let Some(words) = value.as_array::<u64>(Kind::Bignum) {
            self.state = words.iter().copied().fold(self.state, mix);
        } else if let Some(parts) =
            [Kind::Vector, Kind::Ratio, Kind::Complex].into_iter().find_map(parts)
        {
            self.add(parts.len() as u64);
            for &part in parts.iter().take(self.parts_left) {
                self.add_value(part, depth - 1);
            }
        } else {
            let identity = self.instance.heap.identity(value);
            self.add(identity.into());
        }
    }
}
