//! The process that an instance lives in.

use super::io::{self, Stream};
use alloc::string::String;
use core::cell::UnsafeCell;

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

/// For an error that Scheme is in no state to handle. Ends an executable, or an instance of a library.
#[cold]
pub fn fail(message: &str) -> ! {
    crate::foreign::rescue::abandon_running_library(message);
    report(message);
    exit(FAILURE)
}

/// For executables only.
pub fn exit(status: i32) -> ! {
    // SAFETY: it only ends the process.
    unsafe { libc::exit(status) }
}

#[cold]
pub fn out_of_memory() -> ! {
    fail("the system has no more memory to give")
}

pub(crate) struct Lock(UnsafeCell<libc::pthread_mutex_t>);

// SAFETY: a mutex is made to be shared between threads.
unsafe impl Sync for Lock {}

impl Lock {
    pub const fn new() -> Lock {
        Lock(UnsafeCell::new(libc::PTHREAD_MUTEX_INITIALIZER))
    }

    pub fn hold<T>(&'static self, work: impl FnOnce() -> T) -> T {
        // SAFETY: the mutex never moves, and the thread that locks it unlocks it.
        unsafe {
            libc::pthread_mutex_lock(self.0.get());
            let result = work();
            libc::pthread_mutex_unlock(self.0.get());
            result
        }
    }
}
