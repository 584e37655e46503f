//! Allocation, symbols, continuations and backtraces.

use crate::backtrace;
use crate::fault::{Fault, Outcome};
use crate::frames::Run;
use crate::instance::Instance;
use crate::symbols;
use crate::value::{Text, Value, Vector};
use alloc::format;
use alloc::string::String;
use core::ops::Range;
use leveret_abi::context::REGISTER_ARGUMENTS;
use leveret_abi::layout::{self, Kind};
use leveret_abi::program::{NONE, Procedure};
use leveret_abi::types::Types;

leveret_abi::machine_primitives!(export);

fn frames_from(instance: &Instance, frame: Value) -> Run {
    // SAFETY: the library passes only `(%frame)`, from the procedure that is making the call.
    unsafe { instance.stack.frames_from(frame.bits() as usize) }
}

/// `#f`, or an error to raise: whether it blames the callee, its message, and any irritant.
fn collect(instance: &mut Instance, frame: Value) -> Value {
    let Some(fault) = instance.poll(frames_from(instance, frame)) else { return Value::FALSE };
    let message = instance.heap.string(&fault.message).map_or(Value::FALSE, |text| text.value());
    instance
        .heap
        .list([Value::boolean(fault.blames_callee), message].into_iter().chain(fault.irritant))
}

fn collections(instance: &mut Instance) -> i64 {
    instance.heap.collections as i64
}

/// `#f` where it takes `capture_frames`.
#[inline(always)]
fn capture_quickly(instance: &mut Instance, frame: Value) -> Value {
    let frames = frames_from(instance, frame);
    instance.stack.capture_quickly(frames, &mut instance.heap).unwrap_or(Value::FALSE)
}

fn capture_frames(instance: &mut Instance, frame: Value) -> Outcome<Value> {
    let frames = frames_from(instance, frame);
    instance.stack.capture(frames, &mut instance.heap)
}

fn set_frames(instance: &mut Instance, frames: Value) {
    instance.stack.continue_in(frames);
}

fn elements(mut list: Value) -> impl Iterator<Item = Value> {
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
fn spread_list(instance: &mut Instance, list: Value) -> Value {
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

fn spread_values(instance: &mut Instance, values: Value) -> i64 {
    let array = values.as_array::<Value>(Kind::Values);
    let values = array.as_deref().unwrap_or(core::slice::from_ref(&values));
    instance.arguments(values.len()).iter_mut().zip(values).for_each(|(slot, x)| *slot = x.bits());
    values.len() as i64
}

/// The arguments in the buffer from an index on, as a list.
fn rest_list(instance: &mut Instance, from: i64, count: i64) -> Value {
    (from as usize..count as usize).rfold(Value::NULL, |rest, index| {
        // SAFETY: the caller has just passed these arguments.
        let argument = unsafe { Value::from_bits(instance.arguments(index + 1)[index]) };
        instance.heap.cons(argument, rest)
    })
}

fn list_to_values(instance: &mut Instance, list: Value) -> Outcome<Value> {
    let mut rest = elements(list);
    let values = (0..elements(list).count()).map(|_| rest.next().unwrap_or(Value::FALSE));
    Ok(instance.heap.filled(Kind::Values, values)?.value())
}

fn values_to_list(instance: &mut Instance, values: Value) -> Value {
    let array = values.as_array::<Value>(Kind::Values);
    instance.heap.list(array.as_deref().unwrap_or(core::slice::from_ref(&values)).iter().copied())
}

fn make_vector(instance: &mut Instance, length: i64, fill: Value) -> Outcome<Vector> {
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

fn vector_copy(instance: &mut Instance, from: Vector, start: i64, end: i64) -> Outcome<Vector> {
    let range = checked_range(start, end, from.len())?;
    instance.heap.filled(Kind::Vector, from[range].iter().copied())
}

fn vector_copy_into(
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

fn vector_fill(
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

fn string_to_symbol(instance: &mut Instance, name: Text) -> Value {
    instance.scratch.clear();
    instance.scratch.extend(name.chars());
    let (index, is_new) = instance.symbols.intern(&instance.scratch);
    if is_new {
        instance.heap.charge(symbols::cost(&instance.scratch));
    }
    Value::symbol(index)
}

fn symbol_to_string(instance: &mut Instance, symbol: Value) -> Outcome<Text> {
    instance.heap.string(instance.symbols.name((symbol.bits() >> layout::TAG_BITS) as usize))
}

fn string_or_false(instance: &mut Instance, text: Option<&str>) -> Outcome<Value> {
    text.map_or(Ok(Value::FALSE), |text| Ok(instance.heap.string(text)?.value()))
}

fn described(instance: &Instance, procedure: Value) -> Option<&'static Procedure> {
    instance.program.procedure(procedure.as_array::<Value>(Kind::Closure)?[0].bits())
}

fn procedure_name(instance: &mut Instance, procedure: Value) -> Outcome<Value> {
    let name = described(instance, procedure).and_then(|row| instance.program.name(row.name));
    string_or_false(instance, name)
}

fn least_arguments(instance: &mut Instance, procedure: Value) -> i64 {
    described(instance, procedure).map_or(0, |row| row.least_arguments.into())
}

/// `#f` if there is no limit.
fn most_arguments(instance: &mut Instance, procedure: Value) -> Value {
    let most = described(instance, procedure).map(|row| row.most_arguments);
    most.filter(|&most| most != NONE).map_or(Value::FALSE, |most| Value::fixnum(most.into()))
}

fn record_key(record: Value) -> u64 {
    record.header().unwrap_or(0) >> layout::RECORD_KEY_SHIFT
}

fn record_part(instance: &mut Instance, key: u64, part: usize) -> Outcome<Text> {
    let later = layout::record_site(key).checked_sub(instance.program.record_type_count());
    let name = match later {
        Some(index) => instance.later_record_types[index].get(part).map(String::as_str),
        None => instance.program.record_part(key, part),
    };
    instance.heap.string(name.unwrap_or_default())
}

fn record_name(instance: &mut Instance, record: Value) -> Outcome<Text> {
    record_part(instance, record_key(record), 0)
}

fn record_type_name(instance: &mut Instance, key: i64) -> Outcome<Text> {
    record_part(instance, key as u64, 0)
}

fn record_length(record: Value) -> i64 {
    layout::record_fields(record_key(record)) as i64
}

fn field_index(record: Value, index: i64) -> Outcome<usize> {
    if !(0..record_length(record)).contains(&index) {
        return Err(Fault::about("no such field:", Value::fixnum(index)));
    }
    Ok(index as usize)
}

fn record_field(_: &mut Instance, record: Value, index: i64) -> Outcome<Value> {
    let index = field_index(record, index)?;
    // SAFETY: the record has that field.
    Ok(unsafe { Value::from_bits(*record.address().add(1 + index)) })
}

fn set_record_field(
    instance: &mut Instance,
    record: Value,
    index: i64,
    value: Value,
) -> Outcome<()> {
    let index = field_index(record, index)?;
    // SAFETY: the record has that field.
    unsafe { instance.heap.store(record.address().add(1 + index), value) };
    Ok(())
}

fn list_to_record(instance: &mut Instance, key: i64, fields: Value) -> Outcome<Value> {
    let count = layout::record_fields(key as u64);
    let mut fields = elements(fields);
    let fields = (0..count).map(|_| fields.next().unwrap_or(Value::FALSE));
    // Multiple values have a record's shape and tag.
    let record = instance.heap.filled(Kind::Values, fields)?.value();
    // SAFETY: the object is new, and as long as the key says.
    unsafe { *record.address() = (key as u64) << layout::RECORD_KEY_SHIFT | Kind::Record as u64 };
    Ok(record)
}

fn record_field_name(instance: &mut Instance, record: Value, index: i64) -> Outcome<Text> {
    record_part(instance, record_key(record), 1 + field_index(record, index)?)
}

/// The key for one evaluation of a local record definition. The count wraps; types that then share a
/// key also share a layout, so that stays safe.
fn renew_record_key(instance: &mut Instance, key: i64) -> i64 {
    instance.record_generations =
        (instance.record_generations + 1) % (1 << layout::RECORD_GENERATION_BITS);
    key | (instance.record_generations << layout::RECORD_GENERATION_SHIFT) as i64
}

fn describe_types(instance: &mut Instance, types: i64) -> Outcome<Text> {
    instance.heap.string(&Types(types as u32).description())
}

fn blame(instance: &mut Instance, frame: Value) -> Outcome<Value> {
    let frames = instance.stack.with_captured(frames_from(instance, frame));
    let name = backtrace::blame(&instance.program, frames);
    string_or_false(instance, name)
}

fn backtrace(instance: &mut Instance, frame: Value) -> Outcome<Text> {
    let frames = instance.stack.with_captured(frames_from(instance, frame));
    instance.heap.string(&backtrace::render(&instance.program, frames))
}

/// Leaves a request for the host to find when the program next leaves Scheme: see `guest.rs`.
fn suspend(instance: &mut Instance, mail: Vector) {
    instance.mail = Some(mail);
}

fn command_line(instance: &mut Instance) -> Outcome<Value> {
    instance.command_line.iter().try_rfold(Value::NULL, |rest, argument| {
        let argument = instance.heap.string(argument)?.value();
        Ok(instance.heap.cons(argument, rest))
    })
}
