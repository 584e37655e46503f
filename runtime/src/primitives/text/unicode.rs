//! Character properties and case mappings. Rust's library has the full mappings to upper and lower
//! case; the one-to-one mappings and the foldings are derived from those.

use crate::fault::Outcome;
use crate::instance::Instance;
use crate::value::Text;
use alloc::string::String;

/// Decimal digits come in runs of ten. These are the first of each.
const ZEROS: &[u32] = &[
    0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66,
    0xde6, 0xe50, 0xed0, 0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90,
    0x1b50, 0x1bb0, 0x1c40, 0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0xff10,
    0x104a0, 0x10d30, 0x10d40, 0x11066, 0x110f0, 0x11136, 0x111d0, 0x112f0, 0x11450, 0x114d0,
    0x11650, 0x116c0, 0x116d0, 0x116da, 0x11730, 0x118e0, 0x11950, 0x11bf0, 0x11c50, 0x11d50,
    0x11da0, 0x11de0, 0x11f50, 0x16130, 0x16a60, 0x16ac0, 0x16b50, 0x16d70, 0x1ccf0, 0x1d7ce,
    0x1d7d8, 0x1d7e2, 0x1d7ec, 0x1d7f6, 0x1e140, 0x1e2f0, 0x1e4f0, 0x1e5f1, 0x1e950, 0x1fbf0,
];

const DOTLESS_I: char = '\u{131}';
const DOTTED_CAPITAL_I: char = '\u{130}';

pub fn char_is_alphabetic(c: char) -> bool {
    c.is_alphabetic()
}

pub fn char_is_whitespace(c: char) -> bool {
    c.is_whitespace()
}

pub fn char_is_upper_case(c: char) -> bool {
    c.is_uppercase()
}

pub fn char_is_lower_case(c: char) -> bool {
    c.is_lowercase()
}

/// The value of a decimal digit, or -1.
pub fn char_digit(c: char) -> i64 {
    let code = c as u32;
    match ZEROS[..ZEROS.partition_point(|&zero| zero <= code)].last() {
        Some(zero) if code - zero < 10 => (code - zero).into(),
        _ => -1,
    }
}

pub fn char_upcase(c: char) -> char {
    let mut full = c.to_uppercase();
    if full.len() == 1 {
        return full.next().unwrap_or(c);
    }
    // Of the letters that grow, only Greek vowels with an iota below also have a single capital.
    let distance = match c as u32 {
        0x1f80..=0x1f87 | 0x1f90..=0x1f97 | 0x1fa0..=0x1fa7 => 8,
        0x1fb3 | 0x1fc3 | 0x1ff3 => 9,
        _ => 0,
    };
    char::from_u32(c as u32 + distance).unwrap_or(c)
}

pub fn char_downcase(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

pub fn char_foldcase(c: char) -> char {
    match c {
        DOTLESS_I | DOTTED_CAPITAL_I => c,
        // Cherokee alone folds to its capitals.
        '\u{13a0}'..='\u{13fd}' | '\u{ab70}'..='\u{abbf}' => char_upcase(c),
        _ => char_downcase(char_upcase(c)),
    }
}

/// The full folding, which may be longer. Lowering first takes the capital sharp s to "ss".
fn folded(string: impl Iterator<Item = char>) -> String {
    let mut result = String::new();
    for c in string {
        match c {
            DOTLESS_I => result.push(c),
            _ if c.is_ascii() => result.push(c.to_ascii_lowercase()),
            _ => result.extend(c.to_lowercase().flat_map(char::to_uppercase).map(char_foldcase)),
        }
    }
    result
}

pub fn string_upcase(instance: &mut Instance, string: Text) -> Outcome<Text> {
    instance.heap.string(&string.chars().collect::<String>().to_uppercase())
}

pub fn string_downcase(instance: &mut Instance, string: Text) -> Outcome<Text> {
    instance.heap.string(&string.chars().collect::<String>().to_lowercase())
}

pub fn string_foldcase(instance: &mut Instance, string: Text) -> Outcome<Text> {
    instance.heap.string(&folded(string.chars()))
}

/// -1, 0 or 1, as the foldings compare.
pub fn string_compare_folded(first: Text, second: Text) -> i64 {
    let order = if first.iter().chain(second.iter()).all(|&code| code < 0x80) {
        let lower = |&code: &u32| (code as u8).to_ascii_lowercase();
        first.iter().map(lower).cmp(second.iter().map(lower))
    } else {
        // UTF-8 sorts as its code points do.
        folded(first.chars()).cmp(&folded(second.chars()))
    };
    order as i64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runs_of_digits_are_sorted_and_numeric() {
        assert!(ZEROS.is_sorted());
        for code in ZEROS.iter().flat_map(|&zero| zero..zero + 10) {
            assert!(char::from_u32(code).unwrap().is_numeric(), "{code:x}");
        }
        assert_eq!(['/', '7', '\u{664}', '½'].map(char_digit), [-1, 7, 4, -1]);
    }

    #[test]
    fn folding_handles_the_irregular_letters() {
        assert_eq!(folded("ẞßςſıİ\u{ab70}\u{1f88}".chars()), "ssssσsıi\u{307}\u{13a0}\u{1f00}ι");
        assert_eq!(['ẞ', 'ς', 'İ', '\u{1f88}'].map(char_foldcase), ['ß', 'σ', 'İ', '\u{1f80}']);
    }
}
