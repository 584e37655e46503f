//! Numbers that stand for objects, and stay the same when the objects move: hash codes by identity.
//!
//! Only an object whose number has been asked for has one. The tables do not keep it alive, and a
//! minor collection looks only at the young one.

use super::Heap;
use super::barrier::is_young;
use super::watched::address_now;
use crate::value::Value;
use alloc::vec::Vec;
use core::mem::take;
use hashbrown::HashMap;
use leveret_abi::layout::{self, WORD};
use rustc_hash::FxBuildHasher;

const BLOCK_WORDS: usize = 64;

#[derive(Default)]
pub struct Identities {
    young: Table,
    old: Table,
    /// Constants and large objects. One that takes a dead one's place takes its number, harmlessly.
    unmoving: Table,
    /// Numbers start from 1. They may come round again, which only makes two objects collide.
    last_issued: u32,
    /// The minor collections since the last full one.
    minor_collections: u64,
}

/// A number or zero for each word of the blocks of memory where numbered objects start. Neighbours
/// in the heap are neighbours here, so this misses the cache far less than a map of objects would.
#[derive(Default)]
struct Table {
    blocks: Vec<(usize, [u32; BLOCK_WORDS])>,
    positions: HashMap<usize, usize, FxBuildHasher>,
    /// The position that was wanted last.
    recent: usize,
}

impl Table {
    fn slot(&mut self, address: usize) -> &mut u32 {
        let (block, word) = (address / WORD / BLOCK_WORDS, address / WORD % BLOCK_WORDS);
        if self.blocks.get(self.recent).is_none_or(|recent| recent.0 != block) {
            self.recent = *self.positions.entry(block).or_insert_with(|| {
                self.blocks.push((block, [0; BLOCK_WORDS]));
                self.blocks.len() - 1
            });
        }
        &mut self.blocks[self.recent].1[word]
    }

    /// Each numbered object's address, and its number.
    fn entries(&self) -> impl Iterator<Item = (usize, u32)> {
        self.blocks.iter().flat_map(|(block, numbers)| {
            let addresses = (block * BLOCK_WORDS..).map(|word| word * WORD);
            addresses.zip(numbers.iter().copied()).filter(|&(_, number)| number != 0)
        })
    }
}

impl Heap {
    /// Whether there has been a full collection since there had been this many of either kind.
    pub fn has_moved_old_objects_since(&self, collections: u64) -> bool {
        self.collections - collections > self.identities.minor_collections
    }

    /// The number of a heap object.
    pub fn identity(&mut self, object: Value) -> u32 {
        let Identities { young, old, unmoving, last_issued, .. } = &mut self.identities;
        let address = object.address() as usize;
        let table = if is_young(object.bits(), self.nursery_end) {
            young
        } else if (self.nursery_end..self.image.end).contains(&address)
            || object.header().is_some_and(layout::is_large)
        {
            unmoving
        } else {
            old
        };
        let number = table.slot(address);
        if *number == 0 {
            *last_issued = last_issued.checked_add(1).unwrap_or(1);
            *number = *last_issued;
        }
        *number
    }
}

impl Identities {
    /// Follows the objects that a collection has moved to the old space, and forgets the dead.
    ///
    /// # Safety
    /// The nursery and the chunks must be as the collector left them.
    pub unsafe fn follow_moves(&mut self, full_collection: bool) {
        self.minor_collections = if full_collection { 0 } else { self.minor_collections + 1 };
        let old = if full_collection { take(&mut self.old) } else { Table::default() };
        for (table, in_chunks) in [(old, true), (take(&mut self.young), false)] {
            table.entries().for_each(|(address, number)| {
                // SAFETY: an object was there, and the caller's promise keeps its memory.
                if let Some(now) = unsafe { address_now(address, in_chunks) } {
                    *self.old.slot(now) = number;
                }
            });
        }
    }
}
