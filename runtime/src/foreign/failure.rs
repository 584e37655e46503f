//! The words for a library's latest failure, as C strings.

use alloc::string::String;
use core::ffi::c_char;
use core::fmt::{Arguments, Write};

/// Enough for whatever the runtime has to say when it can no longer allocate.
const RESERVED_BYTES: usize = 256;

/// Each is empty, or ends with a zero.
#[derive(Default)]
pub struct Failure {
    message: String,
    backtrace: String,
}

/// Drops what would make the string grow, or leave no room for its zero.
struct WithinCapacity<'a>(&'a mut String);

impl Write for WithinCapacity<'_> {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        let room = (self.0.capacity() - self.0.len()).saturating_sub(1);
        self.0.write_str(&text[..text.floor_char_boundary(room)])
    }
}

impl Failure {
    pub fn reserve(&mut self) {
        self.message.reserve(RESERVED_BYTES);
    }

    pub fn set(&mut self, message: &str, backtrace: &str) {
        for (kept, text) in [(&mut self.message, message), (&mut self.backtrace, backtrace)] {
            kept.clear();
            text.chars()
                .for_each(|c| if c == '\0' { kept.push_str("\\x0;") } else { kept.push(c) });
            kept.push('\0');
        }
    }

    /// Allocates nothing, once there is a reserve.
    pub fn set_briefly(&mut self, message: Arguments) {
        self.message.clear();
        self.backtrace.clear();
        // Writing to a string cannot fail.
        let _ = WithinCapacity(&mut self.message).write_fmt(message);
        self.message.push('\0');
    }

    /// Null if nothing has failed.
    pub fn message(&self) -> *const c_char {
        if self.message.is_empty() { core::ptr::null() } else { self.message.as_ptr().cast() }
    }

    pub fn backtrace(&self) -> *const c_char {
        if self.backtrace.is_empty() { c"".as_ptr() } else { self.backtrace.as_ptr().cast() }
    }
}
