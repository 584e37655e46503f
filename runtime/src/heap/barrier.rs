//! The remembered set: the slots outside the nursery that may point into it.

use super::Heap;
use crate::value::{Value, Vector};
use alloc::vec::Vec;
use core::ops::Range;
use leveret_abi::context::NURSERY_SPAN;
use leveret_abi::layout::WORD;

const FIRST_CAPACITY: usize = 4096;

/// Whether a word is a pointer into the nursery that ends at this address.
#[inline(always)]
pub fn is_young(word: u64, nursery_end: usize) -> bool {
    word & 1 == 1 && nursery_end.wrapping_sub(word as usize) < NURSERY_SPAN
}

impl Heap {
    /// The number of entries in the buffer. The barrier appends without telling the `Vec`.
    fn remembered_count(&self) -> usize {
        (self.context.remembered_next - self.remembered.as_ptr() as usize) / WORD
    }

    fn resume_remembering(&mut self) {
        self.remembered.reserve(self.remembered.len().max(FIRST_CAPACITY));
        let spare = self.remembered.spare_capacity_mut().as_mut_ptr_range();
        self.context.remembered_next = spare.start as usize;
        self.context.remembered_end = spare.end as usize;
    }

    pub(super) fn remembered_slots(&mut self) -> &mut Vec<usize> {
        // SAFETY: the barrier has written every entry before `remembered_next`.
        unsafe { self.remembered.set_len(self.remembered_count()) };
        &mut self.remembered
    }

    pub(super) fn forget_remembered(&mut self) {
        self.remembered.clear();
        self.resume_remembering();
    }

    /// A loop can store without ever polling, so the set must not grow with the number of stores.
    /// Dropping the slots that are no longer young would not be enough: they may be young again.
    #[cold]
    pub fn make_room_to_remember(&mut self) {
        let allocated_words = (self.context.heap_pointer - self.nursery_start) / WORD;
        let slots = self.remembered_slots();
        if slots.len() > allocated_words {
            slots.sort_unstable();
            slots.dedup();
        }
        self.resume_remembering();
    }

    /// Stores one value, with the write barrier.
    ///
    /// # Safety
    /// The slot must be one that holds a value, in an object.
    pub unsafe fn store(&mut self, slot: *mut u64, value: Value) {
        // SAFETY: the caller's promise.
        unsafe { *slot = value.bits() };
        if is_young(value.bits(), self.nursery_end) && !is_young(slot as u64 | 1, self.nursery_end)
        {
            self.remembered_slots().push(slot as usize);
            self.resume_remembering();
        }
    }

    /// Runs `write`, which stores values in that range of the vector, with the write barrier.
    pub fn write_elements(
        &mut self,
        vector: &Vector,
        range: Range<usize>,
        write: impl FnOnce(*mut Value),
    ) {
        assert!(range.start <= range.end && range.end <= vector.len());
        write(vector.elements().wrapping_add(range.start));
        if is_young(vector.value().bits(), self.nursery_end) {
            return;
        }
        for slot in &vector[range] {
            if is_young(slot.bits(), self.nursery_end) {
                // SAFETY: the buffer always has room for one more.
                unsafe { *(self.context.remembered_next as *mut *const Value) = slot };
                self.context.remembered_next += WORD;
                if self.context.remembered_next == self.context.remembered_end {
                    self.make_room_to_remember();
                }
            }
        }
    }
}
