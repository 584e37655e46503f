//! Memory that C can see, callbacks, and a library's dealings with its host.
//!
//! An address here is one that the program or C vouches for: nothing can check it.

use super::numbers::bignum;
use super::text::arrays::decoded;
use super::text::utf8;
use crate::fault::{Fault, Outcome};
use crate::instance::Instance;
use crate::value::{Bytes, Text, Value, Vector};
use alloc::boxed::Box;
use alloc::string::String;
use core::ffi::{CStr, c_char};
use leveret_abi::layout::{self, Kind};

leveret_abi::foreign_primitives!(export);

#[unsafe(no_mangle)]
extern "C" fn leveret_wide_integer(instance: &mut Instance, word: u64, is_signed: u64) -> u64 {
    let n = if is_signed == 0 { i128::from(word) } else { i128::from(word as i64) };
    bignum::store_wide(&mut instance.heap, n).ok().expect("only a large object can fail").bits()
}

fn c_string_length(_: &mut Instance, address: i64) -> i64 {
    // SAFETY: the program says that it is a C string.
    unsafe { CStr::from_ptr(address as *const c_char) }.count_bytes() as i64
}

fn string_from_c(instance: &mut Instance, address: i64) -> Outcome<Text> {
    // SAFETY: the program says that it is a C string.
    let bytes = unsafe { CStr::from_ptr(address as *const c_char) }.to_bytes();
    if !bytes.is_ascii() {
        return decoded(instance, bytes, 0);
    }
    let mut text = instance.heap.array::<u32>(Kind::String, bytes.len())?;
    utf8::decode(bytes, &mut text);
    Ok(text)
}

fn copy_from_c(instance: &mut Instance, address: i64, length: i64) -> Outcome<Bytes> {
    let bytes = instance.heap.array::<u8>(Kind::Bytevector, length as usize)?;
    // SAFETY: the program says that the bytes are there, and the bytevector is new.
    unsafe { bytes.elements().copy_from_nonoverlapping(address as *const u8, bytes.len()) };
    Ok(bytes)
}

fn copy_to_c(_: &mut Instance, address: i64, bytes: Bytes) {
    // SAFETY: the program says that there is room.
    unsafe { bytes.elements().copy_to(address as *mut u8, bytes.len()) };
}

/// `#f` if a collection could move the bytes.
fn fixed_address(_: &mut Instance, bytes: Bytes) -> Value {
    match bytes.value().header().is_some_and(layout::is_large) {
        true => Value::fixnum(bytes.elements() as i64),
        false => Value::FALSE,
    }
}

/// With a zero after them, so that text is a C string.
fn terminated(bytes: &[u8]) -> Box<[u8]> {
    [bytes, &[0]].concat().into()
}

fn new_block(instance: &mut Instance, bytes: Bytes) -> i64 {
    instance.boundary.blocks.push_mut(terminated(&bytes)).as_mut_ptr() as i64
}

/// Copies the block back first, if `changed` is the bytevector that it was made from.
fn free_block(instance: &mut Instance, address: i64, changed: Value) {
    let blocks = &mut instance.boundary.blocks;
    let Some(index) = blocks.iter().rposition(|block| block.as_ptr() as i64 == address) else {
        return;
    };
    let block = blocks.remove(index);
    if let Some(mut bytes) = changed.as_array::<u8>(Kind::Bytevector) {
        bytes.copy_from_slice(&block[..block.len() - 1]);
    }
}

fn keep_result(instance: &mut Instance, bytes: Bytes) -> i64 {
    instance.boundary.result = terminated(&bytes);
    instance.boundary.result.as_ptr() as i64
}

/// The dispatcher must be a top-level procedure, which never moves.
fn new_trampoline(
    instance: &mut Instance,
    dispatcher: Value,
    target: i64,
    gives_float: bool,
) -> Outcome<i64> {
    let address = core::ptr::from_mut(instance);
    instance.boundary.dispatcher = dispatcher.bits();
    let made = instance.boundary.trampolines.make(address, target, gives_float);
    Ok(made.ok_or_else(|| Fault::new("the system refused the memory for a callback"))? as i64)
}

/// Its target, or `#f` if the address is not that of a trampoline in use.
fn free_trampoline(instance: &mut Instance, address: i64) -> Value {
    instance.boundary.trampolines.free(address as usize).map_or(Value::FALSE, Value::fixnum)
}

fn instance_address(instance: &mut Instance) -> i64 {
    core::ptr::from_mut(instance) as i64
}

fn is_call_active(instance: &mut Instance, number: i64) -> bool {
    let innermost = &instance.heap.context.foreign.call;
    let mut calls = instance.boundary.outer_calls.iter().chain([innermost]);
    calls.any(|call| call.number == layout::fixnum(number))
}

/// They must be top-level procedures, which never move.
fn set_entries(instance: &mut Instance, entries: Vector) {
    instance.boundary.entries = entries.iter().map(|entry| entry.bits()).collect();
}

fn note_failure(instance: &mut Instance, message: Text, backtrace: Text) {
    let [message, backtrace] = [message, backtrace].map(|text| text.chars().collect::<String>());
    instance.boundary.failure.set(&message, &backtrace);
}
