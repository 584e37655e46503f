//! The process that an instance lives in.

use super::io::{self, Stream};
use alloc::string::String;

/// The status of a program that ends in an error (`EX_SOFTWARE`).
pub const FAILURE: i32 = 70;

pub fn variable(name: &str) -> Option<String> {
    io::environment_variable(name).filter(|text| !text.is_empty())
}

/// Makes a closed pipe and an oversized file errors of the write, not signals. For executables only.
pub fn ignore_write_signals() {
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: ignoring a signal installs no code.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
}

/// Allocates nothing, since it may be reporting that there is no memory.
pub fn report(message: &str) {
    for part in ["error: ", message, "\n"] {
        // There is nowhere else to report a failure to write this.
        let _ = Stream::standard_error().write_all(part.as_bytes());
    }
}

/// Ends the process with an error that Scheme is in no state to handle.
#[cold]
pub fn fail(message: &str) -> ! {
    report(message);
    // SAFETY: it only ends the process.
    unsafe { libc::exit(FAILURE) }
}

#[cold]
pub fn out_of_memory() -> ! {
    fail("the system has no more memory to give")
}
