//! The process that an instance lives in.

use super::io::{self, Stream};
use alloc::string::String;
use core::cell::UnsafeCell;

/// The status of a program that ends in an error (`EX_SOFTWARE`).
pub const FAILURE: i32 = 70;

pub fn variable(name: &str) -> Option<String> {
    io::environment_variable(name).filter(|text| !text.is_empty())
}

/// Keeps the number of a closed standard stream from going to a file that C code opens. For executables
/// only. The stand-in faces the wrong way, so the stream still fails, and no child inherits it.
pub fn reserve_standard_descriptors() {
    for (descriptor, mode) in (0..).zip([libc::O_WRONLY, libc::O_RDONLY, libc::O_RDONLY]) {
        // SAFETY: the path is a C string. A new descriptor gets the lowest free number.
        unsafe {
            if libc::fcntl(descriptor, libc::F_GETFD) < 0 {
                libc::open(c"/dev/null".as_ptr(), mode | libc::O_CLOEXEC);
            }
        }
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
    crate::foreign::rescue::salvage_running_instance(message);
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
