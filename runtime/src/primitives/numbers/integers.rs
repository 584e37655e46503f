//! Division with a remainder, common divisors, integer roots and bitwise operations.

use super::bignum::{self, Signed};
use super::representation::{
    admit_bits, fault, load_integer, load_real, store_integer, store_real,
};
use crate::fault::{Fault, Outcome};
use crate::heap::Heap;
use crate::instance::Instance;
use crate::value::Value;
use leveret_number::math;
use leveret_number::{Division, NumberError, Real, floor_sqrt, limbs};

/// Every integer of smaller magnitude is a flonum exactly.
const EXACT_FLONUMS: i64 = 1 << f64::MANTISSA_DIGITS;

pub fn integer_quotient(instance: &mut Instance, n: Value, d: Value) -> Outcome<Value> {
    divide(&mut instance.heap, Division::TruncateQuotient, n, d)
}

pub fn integer_remainder(instance: &mut Instance, n: Value, d: Value) -> Outcome<Value> {
    divide(&mut instance.heap, Division::TruncateRemainder, n, d)
}

pub fn integer_floor_quotient(instance: &mut Instance, n: Value, d: Value) -> Outcome<Value> {
    divide(&mut instance.heap, Division::FloorQuotient, n, d)
}

pub fn integer_modulo(instance: &mut Instance, n: Value, d: Value) -> Outcome<Value> {
    divide(&mut instance.heap, Division::FloorRemainder, n, d)
}

fn divide(heap: &mut Heap, division: Division, n: Value, d: Value) -> Outcome<Value> {
    if let (Some(n), Some(d)) = (Signed::of(n), Signed::of(d)) {
        if let Some(result) = bignum::divide(heap, division, &n, &d) {
            return result;
        }
    } else if let (Some(n), Some(d)) = (as_word(n), as_word(d))
        && let Some(result) = division.on_words(n, d)
    {
        return Ok(heap.flonum(result as f64));
    }
    let result = load_any_integer(n)?.divide(division, &load_any_integer(d)?);
    store_real(heap, &result.map_err(fault)?)
}

/// A fixnum, or a flonum that is a small integer.
fn as_word(value: Value) -> Option<i64> {
    value.as_fixnum().or_else(|| {
        let x = value.as_flonum().filter(|x| x.abs() < EXACT_FLONUMS as f64)?;
        (x as i64 as f64 == x).then_some(x as i64)
    })
}

/// An integer, exact or not.
fn load_any_integer(value: Value) -> Outcome<Real> {
    if Signed::of(value).is_some() || value.as_flonum().is_some_and(|x| math::fract(x) == 0.0) {
        return Ok(load_real(value));
    }
    Err(Fault::about("expected an integer, got", value))
}

pub fn integer_gcd(instance: &mut Instance, m: Value, n: Value) -> Outcome<Value> {
    if let (Some(m), Some(n)) = (m.as_fixnum(), n.as_fixnum()) {
        let common = limbs::gcd(m.unsigned_abs(), n.unsigned_abs());
        return bignum::store_wide(&mut instance.heap, common.into());
    }
    let common = load_any_integer(m)?.gcd(&load_any_integer(n)?);
    store_real(&mut instance.heap, &common.map_err(fault)?)
}

pub fn integer_odd(n: Value) -> bool {
    Signed::of(n).is_some_and(|n| n.magnitude().first().is_some_and(|low| low & 1 == 1))
}

/// The floor of the square root.
pub fn integer_sqrt(instance: &mut Instance, n: Value) -> Outcome<Value> {
    if let Some(root) = n.as_fixnum().and_then(i64::checked_isqrt) {
        return Ok(Value::fixnum(root));
    }
    let root = floor_sqrt(&load_integer(n));
    let root = root.ok_or_else(|| Fault::about("expected a non-negative integer, got", n))?;
    store_integer(&mut instance.heap, &root)
}

pub fn integer_and(instance: &mut Instance, m: Value, n: Value) -> Outcome<Value> {
    store_integer(&mut instance.heap, &(load_integer(m) & load_integer(n)))
}

pub fn integer_ior(instance: &mut Instance, m: Value, n: Value) -> Outcome<Value> {
    store_integer(&mut instance.heap, &(load_integer(m) | load_integer(n)))
}

pub fn integer_xor(instance: &mut Instance, m: Value, n: Value) -> Outcome<Value> {
    store_integer(&mut instance.heap, &(load_integer(m) ^ load_integer(n)))
}

/// Shifts left, or right for a negative count, as if in two's complement.
pub fn integer_shift(instance: &mut Instance, n: Value, count: Value) -> Outcome<Value> {
    if n == Value::fixnum(0) {
        return Ok(n);
    }
    let is_negative = |value| Signed::of(value).is_some_and(|n| n.negative);
    let shifted = match count.as_fixnum() {
        Some(places @ 0..) => {
            admit_bits(&instance.heap, places as usize)?;
            load_integer(n) << places as usize
        }
        Some(places) => load_integer(n) >> -places as usize,
        None if is_negative(count) => return Ok(Value::fixnum(-i64::from(is_negative(n)))),
        None => return Err(fault(NumberError::TooLarge)),
    };
    store_integer(&mut instance.heap, &shifted)
}
