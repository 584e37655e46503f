//! The four operations, on whatever the inline code declined.

use super::bignum::{self, Signed};
use super::representation::{
    admit_bits, as_float, as_inexact_complex, as_small_fraction, fault, load, store,
    store_inexact_complex,
};
use crate::fault::Outcome;
use crate::heap::Heap;
use crate::instance::Instance;
use crate::value::Value;
use leveret_abi::layout::Kind;
use leveret_number::Operator::{self, Add, Divide, Multiply, Subtract};
use leveret_number::{Complex, limbs};

pub fn number_add(instance: &mut Instance, a: Value, b: Value) -> Outcome<Value> {
    match (Signed::of(a), Signed::of(b)) {
        (Some(m), Some(n)) => bignum::add(&mut instance.heap, &m, &n),
        _ => combine(&mut instance.heap, Add, a, b),
    }
}

pub fn number_subtract(instance: &mut Instance, a: Value, b: Value) -> Outcome<Value> {
    match (Signed::of(a), Signed::of(b)) {
        (Some(m), Some(n)) => bignum::add(&mut instance.heap, &m, &n.negated()),
        _ => combine(&mut instance.heap, Subtract, a, b),
    }
}

pub fn number_multiply(instance: &mut Instance, a: Value, b: Value) -> Outcome<Value> {
    let heap = &mut instance.heap;
    if let (Some(m), Some(n)) = (a.as_fixnum(), b.as_fixnum()) {
        return bignum::store_wide(heap, i128::from(m) * i128::from(n));
    }
    if let (Some(m), Some(n)) = (Signed::of(a), Signed::of(b))
        && let Some(product) = bignum::multiply(heap, &m, &n)
    {
        return product;
    }
    combine(heap, Multiply, a, b)
}

pub fn number_divide(instance: &mut Instance, a: Value, b: Value) -> Outcome<Value> {
    if b == Value::fixnum(0) {
        return combine_generally(&mut instance.heap, Divide, a, b);
    }
    combine(&mut instance.heap, Divide, a, b)
}

/// The divisor must not be an exact zero.
fn combine(heap: &mut Heap, operator: Operator, a: Value, b: Value) -> Outcome<Value> {
    if let Some(z) = combine_inexact_complex(operator, a, b) {
        return Ok(store_inexact_complex(heap, z));
    }
    if let (Some(x), Some(y)) = (as_small_fraction(a), as_small_fraction(b)) {
        if let Some((numerator, denominator)) = combine_fractions(operator, x, y) {
            return store_fraction(heap, numerator, denominator);
        }
    } else if let (Some(x), Some(y)) = (as_float(a), as_float(b)) {
        return Ok(heap.flonum(operator.on_floats(x, y)));
    }
    combine_generally(heap, operator, a, b)
}

#[inline]
fn combine_inexact_complex(operator: Operator, a: Value, b: Value) -> Option<Complex> {
    match (as_inexact_complex(a), as_inexact_complex(b)) {
        (Some(z), Some(w)) => Some(z.apply(operator, w)),
        (Some(z), None) => Some(z.apply_real(operator, as_float(b)?)),
        (None, Some(w)) => Some(Complex::apply_to_real(as_float(a)?, operator, w)),
        (None, None) => None,
    }
}

/// The result, not yet in lowest terms, if that fits in words.
fn combine_fractions(operator: Operator, x: (i64, i64), y: (i64, i64)) -> Option<(i64, i64)> {
    let ((a, b), (c, d)) = (x, y);
    Some(match operator {
        Add => (a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?),
        Subtract => (a.checked_mul(d)?.checked_sub(c.checked_mul(b)?)?, b.checked_mul(d)?),
        Multiply => (a.checked_mul(c)?, b.checked_mul(d)?),
        Divide => (a.checked_mul(d)?, b.checked_mul(c)?),
    })
}

fn store_fraction(heap: &mut Heap, numerator: i64, denominator: i64) -> Outcome<Value> {
    let negative = (numerator < 0) != (denominator < 0);
    let (n, d) = (numerator.unsigned_abs(), denominator.unsigned_abs());
    // One step of Euclid's method settles exact division, and evens out the sizes for the rest.
    let common = limbs::gcd(n % d, d);
    let numerator = bignum::store(heap, negative, &[n / common])?;
    if common == d {
        return Ok(numerator);
    }
    let denominator = bignum::store(heap, false, &[d / common])?;
    Ok(heap.object(Kind::Ratio, &[numerator, denominator]))
}

#[inline(never)]
fn combine_generally(heap: &mut Heap, operator: Operator, a: Value, b: Value) -> Outcome<Value> {
    let (a, b) = (load(a), load(b));
    admit_bits(heap, a.bits() + b.bits())?;
    store(heap, &a.apply(operator, &b).map_err(fault)?)
}
