//! Between lists, multiple values and the argument buffer.

use crate::fault::Outcome;
use crate::instance::Instance;
use crate::value::Value;
use leveret_abi::context::REGISTER_ARGUMENTS;
use leveret_abi::layout::Kind;

pub fn elements(mut list: Value) -> impl Iterator<Item = Value> {
    core::iter::from_fn(move || {
        let (element, rest) = list.as_pair()?;
        list = rest;
        Some(element)
    })
}

/// `None` if the list is improper or circular.
fn list_length(mut list: Value) -> Option<usize> {
    let (mut length, mut landmark) = (0usize, Value::NULL);
    while let Some((_, rest)) = list.as_pair() {
        if list == landmark {
            return None;
        }
        if length.is_power_of_two() {
            landmark = list;
        }
        (length, list) = (length + 1, rest);
    }
    (list == Value::NULL).then_some(length)
}

/// Puts a list's elements in the argument buffer. Returns their number, or `#f` if it is no list.
pub fn spread_list(instance: &mut Instance, list: Value) -> Value {
    // Most fit in the registers' part of the buffer, and need no measuring first.
    let mut rest = list;
    for (count, slot) in instance.arguments(REGISTER_ARGUMENTS).iter_mut().enumerate() {
        match rest.as_pair() {
            Some((element, next)) => (*slot, rest) = (element.bits(), next),
            None if rest == Value::NULL => return Value::fixnum(count as i64),
            None => break,
        }
    }
    spread_long_list(instance, list)
}

#[inline(never)]
fn spread_long_list(instance: &mut Instance, list: Value) -> Value {
    let Some(length) = list_length(list) else { return Value::FALSE };
    instance
        .arguments(length)
        .iter_mut()
        .zip(elements(list))
        .for_each(|(slot, x)| *slot = x.bits());
    Value::fixnum(length as i64)
}

pub fn spread_values(instance: &mut Instance, values: Value) -> i64 {
    let array = values.as_array::<Value>(Kind::Values);
    let values = array.as_deref().unwrap_or(core::slice::from_ref(&values));
    instance.arguments(values.len()).iter_mut().zip(values).for_each(|(slot, x)| *slot = x.bits());
    values.len() as i64
}

/// The arguments in the buffer from an index on, as a list.
pub fn rest_list(instance: &mut Instance, from: i64, count: i64) -> Value {
    (from as usize..count as usize).rfold(Value::NULL, |rest, index| {
        // SAFETY: the caller has just passed these arguments.
        let argument = unsafe { Value::from_bits(instance.arguments(index + 1)[index]) };
        instance.heap.cons(argument, rest)
    })
}

pub fn list_to_values(instance: &mut Instance, list: Value) -> Outcome<Value> {
    let mut rest = elements(list);
    let values = (0..elements(list).count()).map(|_| rest.next().unwrap_or(Value::FALSE));
    Ok(instance.heap.filled(Kind::Values, values)?.value())
}

pub fn values_to_list(instance: &mut Instance, values: Value) -> Value {
    let array = values.as_array::<Value>(Kind::Values);
    instance.heap.list(array.as_deref().unwrap_or(core::slice::from_ref(&values)).iter().copied())
}
