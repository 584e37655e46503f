//! Running a program as a process of its own.

use crate::instance::Home;
use crate::os::process;
use crate::program::Program;
use crate::settings::Settings;
use leveret_abi::program::Descriptor;
use std::ffi::{CStr, c_char, c_int};

/// The program's `main` passes on its arguments.
#[unsafe(no_mangle)]
unsafe extern "C" fn leveret_main(
    count: c_int,
    arguments: *const *const c_char,
    descriptor: &'static Descriptor,
) -> c_int {
    let command_line = (0..count as usize)
        // SAFETY: C's `main` is given `count` strings.
        .map(|index| {
            unsafe { CStr::from_ptr(*arguments.add(index)) }.to_string_lossy().into_owned()
        })
        .collect();
    process::ignore_write_signals();
    let settings = match Settings::from_environment() {
        Ok(settings) => settings,
        Err(problem) => {
            process::report(&problem);
            return process::FAILURE;
        }
    };
    // SAFETY: the compiler that carried this runtime wrote the descriptor.
    let program = unsafe { Program::new(descriptor) };
    let home =
        Home::new(program, settings, command_line).unwrap_or_else(|| process::out_of_memory());
    // The system frees a whole process faster than the heap frees its parts.
    std::mem::ManuallyDrop::new(home).run()
}
