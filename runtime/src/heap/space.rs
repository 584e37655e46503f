//! The old space: chunks filled in order, so that what was added since any point can be scanned.
//!
//! A full collection copies the survivors out of the chunks that it expects to be mostly dead, and marks
//! those of the others where they are. So a large live heap needs no second copy of itself.

use crate::os::memory::{HUGE_PAGE, Mapping};
use crate::os::process::out_of_memory;
use alloc::vec::Vec;
use leveret_abi::layout::{PAIR_TAG, WORD};

const CHUNK_BYTES: usize = HUGE_PAGE;
/// A chunk with less than this alive is worth emptying.
const SPARSE_BYTES: usize = CHUNK_BYTES * 5 / 8;

/// The start of each chunk, found from an object by masking its address.
#[repr(C)]
pub struct ChunkHeader {
    /// Whether the current full collection is emptying it.
    pub evacuating: bool,
    /// What that collection has found alive in it.
    pub live_bytes: usize,
    /// A bit for each word.
    marks: [u64; CHUNK_BYTES / WORD / 64],
}

impl ChunkHeader {
    #[inline(always)]
    pub fn of(object: *mut u64) -> *mut ChunkHeader {
        (object as usize & !(CHUNK_BYTES - 1)) as *mut ChunkHeader
    }

    /// Whether the current full collection has found the object alive, and is leaving it where it is.
    pub fn keeps(&self, object: *mut u64) -> bool {
        let index = (object as usize & (CHUNK_BYTES - 1)) / WORD;
        !self.evacuating && self.marks[index / 64] & 1 << (index % 64) != 0
    }

    /// Returns whether the object was unmarked.
    #[inline(always)]
    pub fn mark(&mut self, object: *mut u64) -> bool {
        let index = (object as usize & (CHUNK_BYTES - 1)) / WORD;
        let (word, bit) = (&mut self.marks[index / 64], 1 << (index % 64));
        let unmarked = *word & bit == 0;
        *word |= bit;
        unmarked
    }
}

struct Chunk {
    memory: Mapping,
    /// Where its objects end, once it is no longer being filled.
    filled: usize,
    /// What the last full collection left alive in it; `None` if it has been filled since.
    live_bytes: Option<usize>,
}

impl Chunk {
    fn start(&self) -> usize {
        self.memory.start() + size_of::<ChunkHeader>()
    }

    fn used_bytes(&self) -> usize {
        self.filled - self.start()
    }

    fn header(&mut self) -> &mut ChunkHeader {
        // SAFETY: the mapping starts with room for one, and any bits that it has held are valid.
        unsafe { &mut *(self.memory.start() as *mut ChunkHeader) }
    }
}

#[derive(Default)]
pub struct Space {
    /// Those filled since the last full collection began, in order.
    chunks: Vec<Chunk>,
    /// Those that were there before it.
    settled: Vec<Chunk>,
    /// The free part of the last chunk.
    pub next: usize,
    pub end: usize,
    /// The chunk and the address from which objects have not been scanned.
    scan_chunk: usize,
    scan_address: usize,
    /// Emptied chunks, kept because fresh pages are slow.
    spare: Vec<Mapping>,
    /// Whether most of what was promoted before the last full collection died by then.
    promoted_objects_die: bool,
}

impl Space {
    /// The memory in use, dead objects included.
    pub fn bytes(&self) -> usize {
        (self.chunks.len() + self.settled.len()) * CHUNK_BYTES - (self.end - self.next)
    }

    #[inline]
    pub fn allocate(&mut self, bytes: usize) -> *mut u64 {
        if self.end - self.next < bytes {
            self.add_chunk();
        }
        let address = self.next;
        self.next += bytes;
        address as *mut u64
    }

    #[cold]
    pub fn add_chunk(&mut self) {
        let memory = self.spare.pop().unwrap_or_else(|| {
            let memory = Mapping::aligned(CHUNK_BYTES).unwrap_or_else(|| out_of_memory());
            if self.bytes() > 0 {
                memory.prefer_huge_pages(CHUNK_BYTES);
            }
            memory
        });
        let chunk = Chunk { memory, filled: 0, live_bytes: None };
        match self.chunks.last_mut() {
            Some(last) => last.filled = self.next,
            None => (self.scan_chunk, self.scan_address) = (0, chunk.start()),
        }
        (self.next, self.end) = (chunk.start(), chunk.memory.end());
        self.chunks.push(chunk);
    }

    /// False if there is no spare chunk, and the system has none to give.
    #[cold]
    pub fn keep_a_spare(&mut self) -> bool {
        if self.spare.is_empty() {
            self.spare.extend(Mapping::aligned(CHUNK_BYTES));
        }
        !self.spare.is_empty()
    }

    /// The next stretch of objects that no call has yet returned.
    pub fn take_unscanned(&mut self) -> Option<(usize, usize)> {
        loop {
            let is_last = self.scan_chunk + 1 >= self.chunks.len();
            let end = if is_last { self.next } else { self.chunks[self.scan_chunk].filled };
            if self.scan_address < end {
                return Some((core::mem::replace(&mut self.scan_address, end), end));
            }
            if is_last {
                return None;
            }
            self.scan_chunk += 1;
            self.scan_address = self.chunks[self.scan_chunk].start();
        }
    }

    /// Chooses the chunks to empty. New ones are taken to fare as the new ones did last time, unless
    /// `evacuate_new` says.
    pub fn begin_full_collection(&mut self, evacuate_new: Option<bool>) {
        if let Some(last) = self.chunks.last_mut() {
            last.filled = self.next;
        }
        (self.next, self.end, self.scan_chunk, self.scan_address) = (0, 0, 0, 0);
        self.settled.append(&mut self.chunks);
        let evacuate_new = evacuate_new.unwrap_or(self.promoted_objects_die);
        for chunk in &mut self.settled {
            let evacuating = chunk.live_bytes.map_or(evacuate_new, |live| live < SPARSE_BYTES);
            let header = chunk.header();
            (header.evacuating, header.live_bytes) = (evacuating, 0);
            if !evacuating {
                header.marks.fill(0);
            }
        }
    }

    /// Frees the chunks that have nothing left in them, and returns the bytes that are alive.
    pub fn end_full_collection(&mut self, poisoned: bool) -> usize {
        let (mut promoted, mut survived, mut marked) = (0, 0, 0);
        for mut chunk in core::mem::take(&mut self.settled) {
            let ChunkHeader { evacuating, live_bytes, .. } = *chunk.header();
            if chunk.live_bytes.replace(live_bytes).is_none() {
                (promoted, survived) = (promoted + chunk.used_bytes(), survived + live_bytes);
            }
            if evacuating || live_bytes == 0 {
                if poisoned {
                    // SAFETY: nothing in it is alive.
                    unsafe { poison(chunk.start(), chunk.used_bytes()) };
                }
                self.spare.push(chunk.memory);
            } else {
                marked += live_bytes;
                self.settled.push(chunk);
            }
        }
        self.promoted_objects_die = survived < promoted / 4;
        let mut copied = self.chunks.last().map_or(0, |last| self.next - last.start());
        for chunk in self.chunks.iter_mut().rev().skip(1) {
            chunk.live_bytes = Some(chunk.used_bytes());
            copied += chunk.used_bytes();
        }
        marked + copied
    }

    /// Gives back the spare chunks beyond those that this much growth will need.
    pub fn trim(&mut self, headroom: usize) {
        self.spare.truncate(headroom.div_ceil(CHUNK_BYTES) + 2);
    }
}

/// Fills dead memory with wild pointers, so that a missed root shows at once.
///
/// # Safety
/// The range must be writable and dead.
pub unsafe fn poison(start: usize, bytes: usize) {
    // SAFETY: the caller's promise.
    let words = unsafe { core::slice::from_raw_parts_mut(start as *mut u64, bytes / WORD) };
    words.fill(0xdead_0000_0000 | PAIR_TAG);
}
