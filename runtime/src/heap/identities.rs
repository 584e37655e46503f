//! Numbers that stand for objects, and stay the same when the objects move: hash codes by identity.
//!
//! Only an object whose number has been asked for has one. The tables do not keep it alive, and a
//! minor collection looks only at the young one.

use super::Heap;
use super::barrier::is_young;
use crate::value::Value;
use leveret_abi::layout::{self, Kind};
use rustc_hash::FxHashMap;

/// Each table is keyed by the bits of a pointer value.
#[derive(Default)]
pub struct Identities {
    young: FxHashMap<u64, u64>,
    old: FxHashMap<u64, u64>,
    /// Constants and large objects. One that takes a dead one's place takes its number, harmlessly.
    unmoving: FxHashMap<u64, u64>,
    issued: u64,
}

impl Heap {
    /// The number of a heap object.
    pub fn identity(&mut self, object: Value) -> u64 {
        let Identities { young, old, unmoving, issued } = &mut self.identities;
        let is_large =
            |header| header & layout::LARGE_FLAG != 0 && header as u8 != Kind::Record as u8;
        let table = if is_young(object.bits(), self.nursery_end) {
            young
        } else if (self.nursery_end..self.image.end).contains(&(object.address() as usize))
            || object.header().is_some_and(is_large)
        {
            unmoving
        } else {
            old
        };
        *table.entry(object.bits()).or_insert_with(|| {
            *issued += 1;
            *issued
        })
    }
}

impl Identities {
    /// Follows the objects that a collection has moved to the old space, and forgets the dead.
    ///
    /// # Safety
    /// The spaces that it emptied must still be as it left them.
    pub unsafe fn follow_moves(&mut self, full_collection: bool) {
        let old =
            if full_collection { std::mem::take(&mut self.old) } else { FxHashMap::default() };
        self.old.reserve(old.len());
        for (word, number) in old.into_iter().chain(std::mem::take(&mut self.young)) {
            let address = (word & !layout::TAG_MASK) as *const [u64; 2];
            // SAFETY: an object of two words at least was there, and the caller's promise keeps it.
            if let [layout::FORWARDED, moved] = unsafe { *address } {
                self.old.insert(moved, number);
            }
        }
    }
}
