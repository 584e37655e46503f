//! The old space: chunks filled in order, so that what was added since any point can be scanned.

use crate::os::memory::{HUGE_PAGE, Mapping};
use crate::os::process::out_of_memory;
use leveret_abi::layout::PAIR_TAG;

const CHUNK_BYTES: usize = HUGE_PAGE;

pub struct Chunk {
    memory: Mapping,
    /// Where its objects end, once it is no longer the last chunk.
    filled: usize,
}

#[derive(Default)]
pub struct Space {
    chunks: Vec<Chunk>,
    /// The free part of the last chunk.
    pub next: usize,
    pub end: usize,
    /// The chunk and the address from which objects have not been scanned.
    scan_chunk: usize,
    scan_address: usize,
    /// Emptied chunks, kept because fresh pages are slow.
    spare: Vec<Mapping>,
}

impl Space {
    pub fn bytes(&self) -> usize {
        self.chunks.len() * CHUNK_BYTES - (self.end - self.next)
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
            if !self.chunks.is_empty() {
                memory.prefer_huge_pages(CHUNK_BYTES);
            }
            memory
        });
        match self.chunks.last_mut() {
            Some(last) => last.filled = self.next,
            None => (self.scan_chunk, self.scan_address) = (0, memory.start()),
        }
        (self.next, self.end) = (memory.start(), memory.end());
        self.chunks.push(Chunk { memory, filled: 0 });
    }

    /// The next stretch of objects that no call has yet returned.
    pub fn take_unscanned(&mut self) -> Option<(usize, usize)> {
        loop {
            let is_last = self.scan_chunk + 1 >= self.chunks.len();
            let end = if is_last { self.next } else { self.chunks[self.scan_chunk].filled };
            if self.scan_address < end {
                return Some((std::mem::replace(&mut self.scan_address, end), end));
            }
            if is_last {
                return None;
            }
            self.scan_chunk += 1;
            self.scan_address = self.chunks[self.scan_chunk].memory.start();
        }
    }

    /// Gives up the chunks, for a full collection to copy out of.
    pub fn start_afresh(&mut self) -> Vec<Chunk> {
        if let Some(last) = self.chunks.last_mut() {
            last.filled = self.next;
        }
        (self.next, self.end, self.scan_chunk, self.scan_address) = (0, 0, 0, 0);
        std::mem::take(&mut self.chunks)
    }

    /// Takes back emptied chunks, keeping those that `headroom` and the next copy will need.
    pub fn recycle(&mut self, chunks: Vec<Chunk>, headroom: usize, poisoned: bool) {
        for Chunk { memory, filled } in chunks {
            if poisoned {
                // SAFETY: everything live has been copied out.
                unsafe { poison(memory.start(), filled - memory.start()) };
            }
            self.spare.push(memory);
        }
        self.spare.truncate((headroom + self.bytes()).div_ceil(CHUNK_BYTES) + 1);
    }
}

/// Fills dead memory with wild pointers, so that a missed root shows at once.
///
/// # Safety
/// The range must be writable and dead.
pub unsafe fn poison(start: usize, bytes: usize) {
    // SAFETY: the caller's promise.
    unsafe { std::slice::from_raw_parts_mut(start as *mut u64, bytes / 8) }
        .fill(0xdead_0000_0000 | PAIR_TAG);
}
