//! The process that an instance lives in.

use std::io::Write;

/// The status of a program that ends in an error (`EX_SOFTWARE`).
pub const FAILURE: i32 = 70;

pub fn variable(name: &str) -> Option<String> {
    let text = std::env::var_os(name)?.to_string_lossy().into_owned();
    (!text.is_empty()).then_some(text)
}

/// Makes a closed pipe and an oversized file errors of the write, not signals. For executables only.
pub fn ignore_write_signals() {
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: ignoring a signal installs no code.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
}

pub fn report(message: &str) {
    // There is nowhere else to report a failure to write this.
    let _ = writeln!(std::io::stderr(), "error: {message}");
}

/// For when the system refuses memory in the middle of a collection, where Scheme cannot run.
#[cold]
pub fn out_of_memory() -> ! {
    report("the system has no more memory to give");
    std::process::exit(FAILURE)
}
