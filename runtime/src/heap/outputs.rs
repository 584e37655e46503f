//! The ports that have buffers for output, so that those can be emptied when Scheme can no longer run.

use super::Heap;
use super::barrier::is_young;
use super::watched::address_now;
use crate::instance::Instance;
use crate::value::Value;
use leveret_abi::layout::{self, Kind};

/// The places in a port of its first two fields: see `compiler/library/leveret/core/ports.scm`.
const BUFFER: usize = 1;
const INDEX: usize = 2;

impl Heap {
    /// The port is not kept alive by this.
    ///
    /// # Safety
    /// The value must be a port.
    pub unsafe fn note_output(&mut self, handle: usize, port: Value) {
        while self.outputs.len() <= handle {
            self.outputs.push(Value::FALSE);
        }
        self.outputs[handle] = port;
    }

    /// # Safety
    /// The nursery and the chunks must be as the collection left them.
    #[inline(never)]
    pub(super) unsafe fn follow_outputs(&mut self, after_full_collection: bool) {
        let image = self.nursery_end..self.image.end;
        for port in self.outputs.iter_mut().filter(|port| port.is_pointer()) {
            let (address, is_old) =
                (port.address() as usize, !is_young(port.bits(), self.nursery_end));
            if !is_old || after_full_collection && !image.contains(&address) {
                // SAFETY: the caller's promise. A port is never large, and keeps its tag when it moves.
                *port = unsafe {
                    let moved = |address| Value::from_bits(address as u64 | port.tag());
                    address_now(address, is_old).map_or(Value::FALSE, moved)
                };
            }
        }
    }
}

/// The value itself, unless a collection that was cut short has moved its object.
fn current(value: Value) -> Value {
    // SAFETY: an object has two words at least, and no memory is freed until all its objects have moved.
    unsafe {
        match value.is_pointer() && *value.address() == layout::FORWARDED {
            true => Value::from_bits(*value.address().add(1)),
            false => value,
        }
    }
}

impl Instance {
    /// Allocates nothing, and works in the middle of a collection. Failures go unreported.
    #[cold]
    pub fn salvage_output(&mut self) {
        for (handle, &port) in self.heap.outputs.iter().enumerate() {
            let Ok(stream) = self.descriptors.stream(handle) else { continue };
            if !port.is_pointer() {
                continue;
            }
            let fields = current(port).address().cast::<Value>();
            // SAFETY: it is a port, and storing a fixnum needs no barrier.
            let (buffer, index) = unsafe {
                (current(*fields.add(BUFFER)), fields.add(INDEX).replace(Value::fixnum(0)))
            };
            let count = index.as_fixnum().unwrap_or(0) as usize;
            if let Some(bytes) = buffer.as_array::<u8>(Kind::Bytevector) {
                _ = stream.write_all(bytes.get(..count).unwrap_or_default());
            } else if let Some(text) = buffer.as_array::<u32>(Kind::String) {
                let (mut bytes, mut used) = ([0; 1024], 0);
                for character in text.chars().take(count) {
                    if used + character.len_utf8() > bytes.len() {
                        _ = stream.write_all(&bytes[..core::mem::take(&mut used)]);
                    }
                    used += character.encode_utf8(&mut bytes[used..]).len();
                }
                _ = stream.write_all(&bytes[..used]);
            }
        }
    }
}
