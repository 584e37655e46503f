//! Bulk operations on vectors.

use crate::fault::{Fault, Outcome};
use crate::instance::Instance;
use crate::value::{Value, Vector};
use alloc::format;
use core::ops::Range;
use leveret_abi::layout::Kind;

pub fn make_vector(instance: &mut Instance, length: i64, fill: Value) -> Outcome<Vector> {
    let length = usize::try_from(length).map_err(|_| {
        Fault::about("expected a length of zero or more, got", Value::fixnum(length))
    })?;
    instance.heap.filled(Kind::Vector, (0..length).map(|_| fill))
}

fn checked_range(start: i64, end: i64, length: usize) -> Outcome<Range<usize>> {
    if !(0..=length as i64).contains(&end) {
        return Err(Fault::about(
            format!("expected an end from 0 to {length}, got"),
            Value::fixnum(end),
        ));
    }
    if !(0..=end).contains(&start) {
        return Err(Fault::about(
            format!("expected a start from 0 to {end}, got"),
            Value::fixnum(start),
        ));
    }
    Ok(start as usize..end as usize)
}

pub fn vector_copy(instance: &mut Instance, from: Vector, start: i64, end: i64) -> Outcome<Vector> {
    let range = checked_range(start, end, from.len())?;
    instance.heap.filled(Kind::Vector, from[range].iter().copied())
}

pub fn vector_copy_into(
    instance: &mut Instance,
    to: Vector,
    at: i64,
    from: Vector,
    start: i64,
    end: i64,
) -> Outcome<()> {
    let source = checked_range(start, end, from.len())?;
    if at < 0 || at as usize + source.len() > to.len() {
        let message =
            format!("{} elements do not fit in a vector of {} at index", source.len(), to.len());
        return Err(Fault::about(message, Value::fixnum(at)));
    }
    instance.heap.write_elements(&to, at as usize..at as usize + source.len(), |first| {
        // SAFETY: both ranges were checked, and `copy` allows overlap.
        unsafe { core::ptr::copy(from.elements().add(source.start), first, source.len()) }
    });
    Ok(())
}

pub fn vector_fill(
    instance: &mut Instance,
    vector: Vector,
    fill: Value,
    start: i64,
    end: i64,
) -> Outcome<()> {
    let range = checked_range(start, end, vector.len())?;
    instance.heap.write_elements(&vector, range.clone(), |first| {
        // SAFETY: the range was checked.
        unsafe { core::slice::from_raw_parts_mut(first, range.len()) }.fill(fill)
    });
    Ok(())
}
