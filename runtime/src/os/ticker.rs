//! The clock that preempts processes. It is a thread that sets a word, since a library may not handle
//! signals. After a tick it sleeps until it is wound again, so an idle program causes no wake-ups.

use alloc::boxed::Box;
use core::cell::UnsafeCell;
use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicUsize};

const STACK_BYTES: usize = 256 << 10;

pub struct Ticker {
    thread: libc::pthread_t,
    shared: Box<Shared>,
}

struct Shared {
    wound: UnsafeCell<MaybeUninit<libc::sem_t>>,
    stopping: AtomicBool,
    interval: libc::timespec,
    word: *const AtomicUsize,
}

impl Shared {
    fn semaphore(&self) -> *mut libc::sem_t {
        self.wound.get().cast()
    }
}

extern "C" fn run(shared: *mut c_void) -> *mut c_void {
    // SAFETY: the ticker keeps what it shares, and its owner the word, until this thread is joined.
    unsafe {
        let shared = &*shared.cast::<Shared>();
        loop {
            while libc::sem_wait(shared.semaphore()) != 0 {}
            if shared.stopping.load(Acquire) {
                return core::ptr::null_mut();
            }
            libc::nanosleep(&shared.interval, core::ptr::null_mut());
            (*shared.word).store(1, Relaxed);
        }
    }
}

impl Ticker {
    /// `None` if the system has no thread to give.
    ///
    /// # Safety
    /// The word must outlive the ticker.
    pub unsafe fn new(word: *const AtomicUsize, nanoseconds: u32) -> Option<Ticker> {
        let shared = Box::new(Shared {
            wound: UnsafeCell::new(MaybeUninit::uninit()),
            stopping: AtomicBool::new(false),
            interval: libc::timespec { tv_sec: 0, tv_nsec: nanoseconds.into() },
            word,
        });
        let (mut thread, mut attributes) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let (mut all, mut before) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        // SAFETY: each object is initialised by the first call that is given it.
        unsafe {
            libc::sem_init(shared.semaphore(), 0, 0);
            libc::pthread_attr_init(attributes.as_mut_ptr());
            libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), STACK_BYTES);
            // The new thread inherits the mask, and so never takes a signal that is meant for the host.
            libc::sigfillset(all.as_mut_ptr());
            libc::pthread_sigmask(libc::SIG_SETMASK, all.as_ptr(), before.as_mut_ptr());
            let argument = (&raw const *shared).cast_mut().cast();
            let status =
                libc::pthread_create(thread.as_mut_ptr(), attributes.as_ptr(), run, argument);
            libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), core::ptr::null_mut());
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
            (status == 0).then(|| Ticker { thread: thread.assume_init(), shared })
        }
    }

    /// Asks for one more tick.
    pub fn wind(&self) {
        // SAFETY: `new` initialised the semaphore.
        unsafe { libc::sem_post(self.shared.semaphore()) };
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        self.shared.stopping.store(true, Release);
        self.wind();
        // SAFETY: the thread is joinable, and was the semaphore's only other user.
        unsafe {
            libc::pthread_join(self.thread, core::ptr::null_mut());
            libc::sem_destroy(self.shared.semaphore());
        }
    }
}
