//! The storage of hash tables, as `compiler/library/leveret/internal/tables/storage.scm` lays it out.
//!
//! A key that is known by its identity is filed under its address, which a collection may change. An
//! entry that is found is right regardless, so only a search that fails asks whether there has been a
//! collection. If so it refiles the entries that were added since the last time; the keys of the others
//! are old, and move only in a full collection.

use crate::fault::Outcome;
use crate::instance::Instance;
use crate::value::{Value, Vector};
use core::cell::Cell;
use core::iter::repeat_n;
use leveret_abi::layout::{Kind, TAG_BITS};

/// The slot that says after how many collections the addresses were right.
const COLLECTIONS: usize = 0;
/// The slot that holds the first entry whose key may have been young then.
const FIRST_YOUNG: usize = 1;
const FIRST_ENTRY: usize = 2;
const ENTRY_SLOTS: usize = 4;
const NEXT: usize = 1;
const KEY: usize = 2;
/// Set in the codes that come from addresses, and in no others.
const BY_ADDRESS: usize = 1 << 59;

/// Only what is not a pointer may be stored through this, since there is no write barrier.
type Slots<'a> = &'a [Cell<Value>];

#[inline]
fn slots(vector: &Vector) -> Slots<'_> {
    // SAFETY: a cell is laid out as its content, and nothing else touches the vector meanwhile.
    unsafe { core::slice::from_raw_parts(vector.elements().cast(), vector.len()) }
}

#[inline]
fn number(slot: &Cell<Value>) -> Option<usize> {
    slot.get().as_fixnum().map(|n| n as usize)
}

#[inline]
fn fixnum(n: usize) -> Value {
    Value::fixnum(n as i64)
}

/// The same as `%address-code`.
#[inline]
fn address_code(key: Value) -> usize {
    let word = (key.bits() as i64 >> TAG_BITS) as usize;
    (word >> 1 ^ word >> 7 ^ word >> 14 ^ word >> 22) & (BY_ADDRESS - 1) | BY_ADDRESS
}

/// Threads that race to change a table may leave its parts at odds, so no index is trusted.
#[derive(Clone, Copy)]
struct Table<'a> {
    entries: Slots<'a>,
    buckets: Slots<'a>,
}

impl<'a> Table<'a> {
    #[inline]
    fn bucket(self, code: usize) -> Option<&'a Cell<Value>> {
        self.buckets.get(code & self.buckets.len().wrapping_sub(1))
    }

    #[inline]
    fn entry(self, index: usize) -> Option<&'a [Cell<Value>; ENTRY_SLOTS]> {
        self.entries.get(index..)?.first_chunk()
    }

    fn find(self, key: Value) -> Option<usize> {
        let mut index = number(self.bucket(address_code(key))?)?;
        while self.entry(index)?[KEY].get() != key {
            index = number(&self.entry(index)?[NEXT])?;
        }
        Some(index)
    }

    /// Does nothing at a gap.
    #[inline]
    fn link(self, index: usize) -> Option<()> {
        let [code, next, ..] = self.entry(index)?;
        next.set(self.bucket(number(code)?)?.replace(fixnum(index)));
        Some(())
    }

    fn refile(self, index: usize) -> Option<()> {
        let [code, next, key, _] = self.entry(index)?;
        let (old, new) = (number(code)?, address_code(key.get()));
        if old & BY_ADDRESS == 0 || old == new {
            return None;
        }
        let mut link = self.bucket(old)?;
        while link.get() != fixnum(index) {
            link = &self.entry(number(link)?)?[NEXT];
        }
        link.set(next.get());
        code.set(fixnum(new));
        self.link(index)
    }
}

/// Files the keys that may have moved under their present addresses. Then gives the key's entry, or
/// else the complement of its code: Scheme might never get through a search between two collections.
pub fn locate_moved(
    instance: &mut Instance,
    entries: Vector,
    used: i64,
    buckets: Vector,
    key: Value,
) -> i64 {
    let (heap, table) =
        (&instance.heap, Table { entries: slots(&entries), buckets: slots(&buckets) });
    let then = number(&table.entries[COLLECTIONS]).unwrap_or_default();
    let first = number(&table.entries[FIRST_YOUNG])
        .filter(|_| !heap.has_moved_old_objects_since(then as u64))
        .unwrap_or(FIRST_ENTRY);
    (first..used as usize).step_by(ENTRY_SLOTS).for_each(|index| _ = table.refile(index));
    table.entries[COLLECTIONS].set(fixnum(heap.collections as usize));
    table.entries[FIRST_YOUNG].set(Value::fixnum(used));
    table.find(key).unwrap_or(!address_code(key)) as i64
}

/// A vector with room for `capacity` entries, that starts with these and has no gaps.
pub fn compact_entries(
    instance: &mut Instance,
    entries: Vector,
    used: i64,
    capacity: i64,
) -> Outcome<Vector> {
    let length = FIRST_ENTRY + capacity as usize * ENTRY_SLOTS;
    let object = instance.heap.uninitialised(Kind::Vector, length)?;
    // SAFETY: it is a vector, and nothing reads it until all of it is written.
    let result = unsafe { Vector::from_value(object) };
    let first_young = entries[FIRST_YOUNG].as_fixnum().unwrap_or_default() as usize;
    let (old, _) =
        entries[FIRST_ENTRY..entries.len().min(used as usize)].as_chunks::<ENTRY_SLOTS>();
    let (mut index, mut end, mut settled_end) = (FIRST_ENTRY, FIRST_ENTRY, FIRST_ENTRY);
    // SAFETY: every index is below `length`. The vector is new, so it needs no write barrier.
    unsafe {
        let room = result.elements();
        for entry in old {
            if entry[0] != Value::FALSE && end < length {
                room.add(end).cast::<[Value; ENTRY_SLOTS]>().write(*entry);
                end += ENTRY_SLOTS;
                settled_end = if index < first_young { end } else { settled_end };
            }
            index += ENTRY_SLOTS;
        }
        (end..length).for_each(|index| room.add(index).write(Value::FALSE));
        room.add(COLLECTIONS).write(entries[COLLECTIONS]);
        room.add(FIRST_YOUNG).write(fixnum(settled_end));
    }
    instance.heap.skip_first_scan(object, &result[..end]);
    Ok(result)
}

/// Links the entries into the chains of a new vector of buckets.
pub fn index_entries(
    instance: &mut Instance,
    entries: Vector,
    used: i64,
    count: i64,
) -> Outcome<Vector> {
    let buckets = instance.heap.filled(Kind::Vector, repeat_n(Value::FALSE, count as usize))?;
    let table = Table { entries: slots(&entries), buckets: slots(&buckets) };
    (FIRST_ENTRY..used as usize).step_by(ENTRY_SLOTS).for_each(|index| _ = table.link(index));
    instance.heap.skip_first_scan(buckets.value(), &[]);
    Ok(buckets)
}
