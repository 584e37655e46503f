//! Integer arithmetic straight on the heap's words, with no other allocation.

use crate::fault::Outcome;
use crate::heap::Heap;
use crate::value::{Array, Value};
use core::cmp::Ordering;
use leveret_abi::layout::{self, Kind};
use leveret_number::{Division, limbs};

/// Past this many words in the shorter factor, long multiplication loses to splitting methods.
const LONG_MULTIPLICATION_WORDS: usize = 32;

/// Results this short may turn out to be fixnums, so they are worked out off the heap.
const SHORT_WORDS: usize = 3;

/// A fixnum or a bignum, as a sign and a magnitude.
pub struct Signed {
    pub negative: bool,
    words: Words,
}

enum Words {
    Fixnum([u64; 1]),
    Bignum(Array<u64>),
}

impl Signed {
    #[inline]
    pub fn of(value: Value) -> Option<Signed> {
        if let Some(n) = value.as_fixnum() {
            return Some(Signed { negative: n < 0, words: Words::Fixnum([n.unsigned_abs()]) });
        }
        let words = value.as_array::<u64>(Kind::Bignum)?;
        Some(Signed { negative: words[0] != 0, words: Words::Bignum(words) })
    }

    #[inline]
    pub fn magnitude(&self) -> &[u64] {
        match &self.words {
            Words::Fixnum([0]) => &[],
            Words::Fixnum(word) => word,
            Words::Bignum(words) => &words[1..],
        }
    }

    #[inline]
    pub fn negated(self) -> Signed {
        Signed { negative: !self.negative, ..self }
    }

    pub fn compare(&self, other: &Signed) -> Ordering {
        let sizes = || limbs::compare(self.magnitude(), other.magnitude());
        let by_size = || if self.negative { sizes().reverse() } else { sizes() };
        other.negative.cmp(&self.negative).then_with(by_size)
    }
}

/// The integer with this sign and magnitude, which may have zeros at the top.
pub fn store(heap: &mut Heap, negative: bool, magnitude: &[u64]) -> Outcome<Value> {
    let largest_fixnum = layout::FIXNUM_MAX as u64 + u64::from(negative);
    match limbs::trim(magnitude) {
        [] => Ok(Value::fixnum(0)),
        &[word] if word <= largest_fixnum => {
            Ok(Value::fixnum(if negative { -(word as i64) } else { word as i64 }))
        }
        magnitude => {
            let mut bignum = allocate(heap, negative, magnitude.len())?;
            bignum[1..].copy_from_slice(magnitude);
            Ok(bignum.value())
        }
    }
}

#[inline]
pub fn store_wide(heap: &mut Heap, n: i128) -> Outcome<Value> {
    match i64::try_from(n) {
        Ok(n) if layout::fits_fixnum(n) => Ok(Value::fixnum(n)),
        _ => store(heap, n < 0, &[n.unsigned_abs() as u64, (n.unsigned_abs() >> 64) as u64]),
    }
}

#[inline]
fn allocate(heap: &mut Heap, negative: bool, length: usize) -> Outcome<Array<u64>> {
    let mut bignum = heap.array::<u64>(Kind::Bignum, 1 + length)?;
    bignum[0] = negative.into();
    Ok(bignum)
}

/// The integer whose magnitude `fill` writes. In the rare case that `length` proves too generous,
/// the result is copied, since an object cannot shrink.
#[inline]
fn build(
    heap: &mut Heap,
    negative: bool,
    length: usize,
    fill: impl FnOnce(&mut [u64]),
) -> Outcome<Value> {
    if length <= SHORT_WORDS {
        let magnitude = &mut [0; SHORT_WORDS][..length];
        fill(magnitude);
        return store(heap, negative, magnitude);
    }
    let mut bignum = allocate(heap, negative, length)?;
    fill(&mut bignum[1..]);
    if bignum[length] == 0 { store(heap, negative, &bignum[1..]) } else { Ok(bignum.value()) }
}

pub fn add(heap: &mut Heap, m: &Signed, n: &Signed) -> Outcome<Value> {
    let in_order = limbs::compare(m.magnitude(), n.magnitude()).is_ge();
    let (larger, smaller) = if in_order { (m, n) } else { (n, m) };
    let (a, b) = (larger.magnitude(), smaller.magnitude());
    if m.negative == n.negative {
        build(heap, larger.negative, limbs::sum_length(a, b), |sum| limbs::add(sum, a, b))
    } else {
        build(heap, larger.negative, a.len(), |difference| limbs::subtract(difference, a, b))
    }
}

/// `None` if both factors are long.
pub fn multiply(heap: &mut Heap, m: &Signed, n: &Signed) -> Option<Outcome<Value>> {
    let (a, b) = (m.magnitude(), n.magnitude());
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let (negative, length) = (m.negative != n.negative, limbs::product_length(a, b));
    (short.len() <= LONG_MULTIPLICATION_WORDS)
        .then(|| build(heap, negative, length, |product| limbs::multiply(product, long, short)))
}

/// `None` unless the divisor is a single word, and for a negative quotient that is to be floored.
pub fn divide(
    heap: &mut Heap,
    division: Division,
    n: &Signed,
    d: &Signed,
) -> Option<Outcome<Value>> {
    let (dividend, &[divisor]) = (n.magnitude(), d.magnitude()) else { return None };
    let signs_differ = n.negative != d.negative;
    let remainder = || limbs::divide(&mut [], dividend, divisor);
    Some(match division {
        Division::TruncateRemainder => store(heap, n.negative, &[remainder()]),
        Division::FloorRemainder => {
            let rest = remainder();
            store(
                heap,
                d.negative,
                &[if signs_differ && rest != 0 { divisor - rest } else { rest }],
            )
        }
        Division::FloorQuotient if signs_differ => return None,
        Division::TruncateQuotient | Division::FloorQuotient => {
            build(heap, signs_differ, limbs::quotient_length(dividend, divisor), |quotient| {
                limbs::divide(quotient, dividend, divisor);
            })
        }
    })
}
