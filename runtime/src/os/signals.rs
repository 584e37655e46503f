//! Makes a closed pipe and an oversized file errors of the write, and not signals that end the process.

use core::ffi::c_int;
use core::mem::MaybeUninit;
use core::ptr::null_mut;

const WRITE_SIGNALS: [c_int; 2] = [libc::SIGPIPE, libc::SIGXFSZ];

/// For executables only. A child process would inherit a signal's being ignored or blocked, but does not
/// inherit a handler.
pub fn survive_failed_writes() {
    extern "C" fn do_nothing(_: c_int) {}
    for signal in WRITE_SIGNALS {
        // SAFETY: the handler touches nothing.
        unsafe { libc::signal(signal, do_nothing as *const () as libc::sighandler_t) };
    }
}

/// For a library, whose host owns the handlers. The signals are blocked in this thread while `write` runs.
/// If it fails, any that was not waiting before is dropped.
pub fn withheld_during<E>(write: impl FnOnce() -> Result<(), E>) -> Result<(), E> {
    let [mut ours, mut blocked, mut waiting] = [MaybeUninit::<libc::sigset_t>::uninit(); 3];
    let at_once = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: each set is filled in by the first call that is given it.
    unsafe {
        libc::sigemptyset(ours.as_mut_ptr());
        WRITE_SIGNALS.iter().for_each(|&signal| _ = libc::sigaddset(ours.as_mut_ptr(), signal));
        libc::pthread_sigmask(libc::SIG_BLOCK, ours.as_ptr(), blocked.as_mut_ptr());
        libc::sigpending(waiting.as_mut_ptr());
        let result = write();
        if result.is_err() {
            for signal in WRITE_SIGNALS {
                if libc::sigismember(waiting.as_ptr(), signal) == 1 {
                    libc::sigdelset(ours.as_mut_ptr(), signal);
                }
            }
            while libc::sigtimedwait(ours.as_ptr(), null_mut(), &at_once) > 0 {}
        }
        libc::pthread_sigmask(libc::SIG_SETMASK, blocked.as_ptr(), null_mut());
        result
    }
}
