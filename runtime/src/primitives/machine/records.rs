//! Records whose types are known only at run time.

use super::arguments::elements;
use crate::fault::{Fault, Outcome};
use crate::instance::Instance;
use crate::value::{Text, Value};
use alloc::string::String;
use leveret_abi::layout::{self, Kind};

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

pub fn record_name(instance: &mut Instance, record: Value) -> Outcome<Text> {
    record_part(instance, record_key(record), 0)
}

pub fn record_type_name(instance: &mut Instance, key: i64) -> Outcome<Text> {
    record_part(instance, key as u64, 0)
}

pub fn record_length(record: Value) -> i64 {
    layout::record_fields(record_key(record)) as i64
}

fn field_index(record: Value, index: i64) -> Outcome<usize> {
    if !(0..record_length(record)).contains(&index) {
        return Err(Fault::about("no such field:", Value::fixnum(index)));
    }
    Ok(index as usize)
}

pub fn record_field(_: &mut Instance, record: Value, index: i64) -> Outcome<Value> {
    let index = field_index(record, index)?;
    // SAFETY: the record has that field.
    Ok(unsafe { Value::from_bits(*record.address().add(1 + index)) })
}

pub fn set_record_field(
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

pub fn list_to_record(instance: &mut Instance, key: i64, fields: Value) -> Outcome<Value> {
    let count = layout::record_fields(key as u64);
    let mut fields = elements(fields);
    let fields = (0..count).map(|_| fields.next().unwrap_or(Value::FALSE));
    // Multiple values have a record's shape and tag.
    let record = instance.heap.filled(Kind::Values, fields)?.value();
    // SAFETY: the object is new, and as long as the key says.
    unsafe { *record.address() = (key as u64) << layout::RECORD_KEY_SHIFT | Kind::Record as u64 };
    Ok(record)
}

pub fn record_field_name(instance: &mut Instance, record: Value, index: i64) -> Outcome<Text> {
    record_part(instance, record_key(record), 1 + field_index(record, index)?)
}

/// The key for one evaluation of a local record definition. The count wraps; types that then share a
/// key also share a layout, so that stays safe.
pub fn renew_record_key(instance: &mut Instance, key: i64) -> i64 {
    instance.record_generations =
        (instance.record_generations + 1) % (1 << layout::RECORD_GENERATION_BITS);
    key | (instance.record_generations << layout::RECORD_GENERATION_SHIFT) as i64
}
