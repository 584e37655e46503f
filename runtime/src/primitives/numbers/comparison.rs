//! Comparison of numbers by their true values, whether exact or not.

use super::bignum::Signed;
use super::representation::{as_inexact_complex, as_small_fraction, load, load_real, parts};
use crate::value::Value;
use core::cmp::Ordering;
use leveret_abi::layout::Kind;

pub fn number_equal(a: Value, b: Value) -> bool {
    if let (Some(z), Some(w)) = (as_inexact_complex(a), as_inexact_complex(b)) {
        return z == w;
    }
    if parts(a, Kind::Complex).or(parts(b, Kind::Complex)).is_some() {
        return load(a).equals(&load(b));
    }
    compare(a, b).is_some_and(Ordering::is_eq)
}

/// A number has only one representation, so this compares those. The exception is NaNs, which are
/// all alike: which one an operation gives depends on the processor.
pub fn number_eqv(a: Value, b: Value) -> bool {
    if let (Some(x), Some(y)) = (a.as_flonum(), b.as_flonum()) {
        return x.to_bits() == y.to_bits() || (x.is_nan() && y.is_nan());
    }
    if let (Some(m), Some(n)) = (Signed::of(a), Signed::of(b)) {
        return m.compare(&n).is_eq();
    }
    [Kind::Ratio, Kind::Complex].into_iter().any(|kind| {
        let both = parts(a, kind).zip(parts(b, kind));
        both.is_some_and(|(x, y)| number_eqv(x.0, y.0) && number_eqv(x.1, y.1))
    })
}

pub fn real_less(a: Value, b: Value) -> bool {
    compare(a, b).is_some_and(Ordering::is_lt)
}

pub fn real_less_or_equal(a: Value, b: Value) -> bool {
    compare(a, b).is_some_and(Ordering::is_le)
}

fn compare(x: Value, y: Value) -> Option<Ordering> {
    if let (Some(m), Some(n)) = (Signed::of(x), Signed::of(y)) {
        return Some(m.compare(&n));
    }
    if let (Some((a, b)), Some((c, d))) = (as_small_fraction(x), as_small_fraction(y)) {
        return Some((i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))));
    }
    load_real(x).compare(&load_real(y))
}
