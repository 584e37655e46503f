//! Objects too large to be worth copying. Each has a mapping of its own, with a mark word before it.

use crate::os::memory::{HUGE_PAGE, Mapping};
use alloc::vec::Vec;
use leveret_abi::layout::{WORD, object_words};

/// The size from which an object is large.
pub const LARGE_BYTES: usize = 256 << 10;
const MARK_BYTES: usize = WORD;

#[derive(Default)]
pub struct LargeObjects {
    objects: Vec<Mapping>,
    bytes: usize,
    /// Objects that a collection has yet to scan: the new ones, and those just marked.
    pub unscanned: Vec<*mut u64>,
    /// The mappings of dead objects, kept because fresh pages are slow.
    spare: Vec<Mapping>,
}

fn size(memory: &Mapping) -> usize {
    memory.end() - memory.start()
}

fn mark_of(memory: &Mapping) -> *mut bool {
    memory.start() as *mut bool
}

impl LargeObjects {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn allocate(&mut self, bytes: usize) -> Option<*mut u64> {
        // Eight sizes to each doubling, so that a spare mapping often fits.
        let needed = bytes + MARK_BYTES;
        let rounded = needed.next_multiple_of(1 << (needed.ilog2() - 3));
        let fits = |memory: &Mapping| {
            (needed..rounded + HUGE_PAGE.min(rounded / 2)).contains(&size(memory))
        };
        let memory = match self.spare.iter().rposition(fits) {
            Some(index) => self.spare.swap_remove(index),
            None if rounded < 2 * HUGE_PAGE => Mapping::new(rounded)?,
            None => Mapping::aligned(rounded).inspect(|memory| memory.prefer_huge_pages(needed))?,
        };
        let address = (memory.start() + MARK_BYTES) as *mut u64;
        self.bytes += size(&memory);
        self.objects.push(memory);
        self.unscanned.push(address);
        Some(address)
    }

    /// # Safety
    /// The address must be a large object's.
    pub unsafe fn is_marked(address: *mut u64) -> bool {
        // SAFETY: the caller's promise.
        unsafe { *address.byte_sub(MARK_BYTES).cast::<bool>() }
    }

    /// # Safety
    /// The address must be a large object's.
    pub unsafe fn mark(&mut self, address: *mut u64) {
        // SAFETY: the caller's promise.
        if !unsafe { address.byte_sub(MARK_BYTES).cast::<bool>().replace(true) } {
            self.unscanned.push(address);
        }
    }

    /// Frees the unmarked objects, and returns the bytes of the others, without their rounding.
    pub fn sweep(&mut self) -> usize {
        // SAFETY: each mapping starts with its mark.
        let dead = self.objects.extract_if(.., |memory| !unsafe { mark_of(memory).replace(false) });
        self.spare.extend(dead);
        self.bytes = self.objects.iter().map(size).sum();
        // SAFETY: an object's header follows the mark.
        let header = |memory: &Mapping| unsafe { *((memory.start() + MARK_BYTES) as *const u64) };
        self.objects.iter().map(|memory| object_words(header(memory)) * WORD).sum()
    }

    /// Keeps up to twice `headroom` of the memory of dead objects, for new ones.
    pub fn trim(&mut self, headroom: usize) {
        let mut kept = 0;
        let oldest_kept = self.spare.iter().rposition(|memory| {
            kept += size(memory);
            kept > 2 * headroom
        });
        self.spare.drain(..oldest_kept.map_or(0, |index| index + 1));
    }
}
