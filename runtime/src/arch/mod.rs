//! The routines that need assembly, one file for each architecture. Each file defines those that
//! `leveret_abi::context::routine` lists, the two declared here, and those of `foreign/assembly.rs`.

#[cfg(target_arch = "aarch64")]
mod aarch64;
#[cfg(target_arch = "riscv64")]
mod riscv64;
#[cfg(target_arch = "x86_64")]
mod x86_64;

#[cfg(not(any(target_arch = "aarch64", target_arch = "riscv64", target_arch = "x86_64")))]
compile_error!("the runtime has no assembly routines for this architecture");

use crate::instance::Instance;
use crate::os::memory::Mapping;
use leveret_abi::context::Context;
use leveret_abi::layout::STACK_WINDOW_BITS;

unsafe extern "C" {
    /// Calls a thunk on the empty Scheme stack whose base record is `base`, and returns its result
    /// when an underflow finds no frames left.
    pub fn leveret_enter(context: *mut Context, thunk: u64, base: usize) -> u64;
    /// Never called: procedures return to it.
    fn leveret_underflow();
}

pub fn underflow_address() -> usize {
    leveret_underflow as *const () as usize
}

/// Memory for Scheme to run on. On RISC-V even its end must be within the window that it starts.
pub fn map_stack(length: usize) -> Option<Mapping> {
    const WINDOW: usize = 1 << STACK_WINDOW_BITS;
    if cfg!(target_arch = "riscv64") {
        Mapping::aligned_to(WINDOW, length).filter(|memory| memory.end() - memory.start() < WINDOW)
    } else {
        Mapping::new(length)
    }
}

/// The first frame to return into, or zero to leave Scheme.
extern "C" fn next_frames(instance: &mut Instance) -> usize {
    instance.stack.underflow()
}

extern "C" fn remembered_set_full(instance: &mut Instance) {
    instance.heap.make_room_to_remember();
}
