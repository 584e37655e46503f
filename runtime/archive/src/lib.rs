//! The archive that most programs link with: the runtime, with what it would otherwise take from Rust's
//! standard library. That library's panic reporter alone is a quarter of a small executable.

// Only the archive is built to abort. Any other build of this crate is merely part of the workspace.
#![cfg(panic = "abort")]
#![no_std]

extern crate alloc;

use leveret_runtime::os::{memory, process};

#[global_allocator]
static ALLOCATOR: memory::Allocator = memory::Allocator;

#[panic_handler]
fn panic(panic: &core::panic::PanicInfo) -> ! {
    process::fail(&alloc::format!("a fault in Leveret's runtime, not in the program: {panic}"))
}

/// Rust's precompiled crates name this, but nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

// They name this too, which would make every program need libgcc_s. The definition is local to the
// archive's one object, so C++ code in the same program keeps the real one.
core::arch::global_asm!(".set _Unwind_Resume, {}", sym rust_eh_personality);
