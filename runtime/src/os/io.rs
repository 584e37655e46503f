//! The operating system's files, environment and clocks.

use std::fs::File;
use std::io::{Error, ErrorKind, Result};
use std::os::fd::{AsRawFd, IntoRawFd, OwnedFd, RawFd};
use std::time::{SystemTime, UNIX_EPOCH};

/// Handles below this are the standard streams, which belong to the process and are never closed.
const STANDARD_STREAMS: usize = 3;

/// An instance's streams, by handle. Dropping it closes the files that are still open.
pub struct Descriptors {
    streams: Vec<Option<Stream>>,
}

pub struct Stream {
    descriptor: RawFd,
    file: Option<OwnedFd>,
    /// Bytes that the system has given and the program has not taken, such as half a character.
    pub pending: Vec<u8>,
    /// The bytes behind the text that was read last, in case the program wants them as bytes.
    pub last_text: Vec<u8>,
}

impl Default for Descriptors {
    fn default() -> Self {
        let standard = |number| Some(Stream::new(number as RawFd, None));
        Descriptors { streams: (0..STANDARD_STREAMS).map(standard).collect() }
    }
}

impl Descriptors {
    /// Opens a file and returns its handle. A file for writing is created or emptied.
    pub fn open(&mut self, path: &str, for_writing: bool) -> Result<usize> {
        let file = if for_writing { File::create(path) } else { File::open(path) }?;
        if !for_writing && file.metadata()?.is_dir() {
            return Err(Error::from_raw_os_error(libc::EISDIR));
        }
        let handle = self.streams.iter().position(Option::is_none).unwrap_or_else(|| {
            self.streams.push(None);
            self.streams.len() - 1
        });
        self.streams[handle] = Some(Stream::new(file.as_raw_fd(), Some(file.into())));
        Ok(handle)
    }

    pub fn close(&mut self, handle: usize) -> Result<()> {
        let Some(file) = self.stream(handle)?.file.take() else { return Ok(()) };
        self.streams[handle] = None;
        // Dropping the file would hide a failure, and some file systems report a full disk only now.
        // SAFETY: the descriptor was owned, and is given up here.
        if unsafe { libc::close(file.into_raw_fd()) } == 0 {
            return Ok(());
        }
        let error = Error::last_os_error();
        if error.kind() == ErrorKind::Interrupted { Ok(()) } else { Err(error) }
    }

    pub fn stream(&mut self, handle: usize) -> Result<&mut Stream> {
        self.streams
            .get_mut(handle)
            .and_then(Option::as_mut)
            .ok_or_else(|| Error::from_raw_os_error(libc::EBADF))
    }
}

impl Stream {
    fn new(descriptor: RawFd, file: Option<OwnedFd>) -> Stream {
        Stream { descriptor, file, pending: Vec::new(), last_text: Vec::new() }
    }

    /// Waits for some bytes and returns their number, which is zero at the end of the file.
    pub fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        if self.pending.is_empty() {
            return self.read_from_system(buffer);
        }
        let count = self.pending.len().min(buffer.len());
        buffer[..count].copy_from_slice(self.pending.drain(..count).as_slice());
        Ok(count)
    }

    /// Waits for more pending bytes, up to `size` in all, and returns how many arrived.
    pub fn read_ahead(&mut self, size: usize) -> Result<usize> {
        let mut bytes = vec![0; size - self.pending.len()];
        let count = self.read_from_system(&mut bytes)?;
        self.pending.extend_from_slice(&bytes[..count]);
        Ok(count)
    }

    fn read_from_system(&self, buffer: &mut [u8]) -> Result<usize> {
        // SAFETY: the buffer is writable for its length.
        self.transfer(libc::POLLIN, || unsafe {
            libc::read(self.descriptor, buffer.as_mut_ptr().cast(), buffer.len())
        })
    }

    pub fn write_all(&self, mut bytes: &[u8]) -> Result<()> {
        while !bytes.is_empty() {
            // SAFETY: the bytes are readable for their length.
            let write =
                || unsafe { libc::write(self.descriptor, bytes.as_ptr().cast(), bytes.len()) };
            match self.transfer(libc::POLLOUT, write)? {
                0 => return Err(Error::from_raw_os_error(libc::EIO)),
                written => bytes = &bytes[written..],
            }
        }
        Ok(())
    }

    /// Whether a read would return at once.
    pub fn is_ready(&self) -> bool {
        let only_part_of_a_character =
            |error: std::str::Utf8Error| error.valid_up_to() == 0 && error.error_len().is_none();
        (!self.pending.is_empty()
            && !str::from_utf8(&self.pending).is_err_and(only_part_of_a_character))
            || self.poll(libc::POLLIN, 0)
    }

    pub fn is_terminal(&self) -> bool {
        // SAFETY: `isatty` accepts any number.
        unsafe { libc::isatty(self.descriptor) == 1 }
    }

    /// Repeats a call that a signal interrupts, or that finds an inherited non-blocking stream busy.
    fn transfer(&self, event: libc::c_short, mut call: impl FnMut() -> isize) -> Result<usize> {
        loop {
            if let Ok(count) = usize::try_from(call()) {
                return Ok(count);
            }
            let error = Error::last_os_error();
            match error.kind() {
                ErrorKind::Interrupted => {}
                ErrorKind::WouldBlock => _ = self.poll(event, -1),
                _ => return Err(error),
            }
        }
    }

    fn poll(&self, events: libc::c_short, milliseconds: libc::c_int) -> bool {
        let mut request = libc::pollfd { fd: self.descriptor, events, revents: 0 };
        // SAFETY: there is one request, as the count says.
        unsafe { libc::poll(&mut request, 1, milliseconds) > 0 }
    }
}

pub fn file_exists(path: &str) -> bool {
    std::fs::metadata(path).is_ok()
}

pub fn delete_file(path: &str) -> Result<()> {
    std::fs::remove_file(path)
}

/// The system's number for an error. Rust itself refuses a path that contains a null character.
pub fn error_number(error: &Error) -> i32 {
    error.raw_os_error().unwrap_or(libc::EINVAL)
}

pub fn is_broken_pipe(number: i32) -> bool {
    number == libc::EPIPE
}

/// The system's words for an error, such as "no such file or directory".
pub fn describe_error(number: i32) -> String {
    let mut text = Error::from_raw_os_error(number).to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    if let Some(initial) = text.get_mut(..1) {
        initial.make_ascii_lowercase();
    }
    text
}

pub fn environment_variable(name: &str) -> Option<String> {
    std::env::var_os(name).map(|value| value.to_string_lossy().into_owned())
}

pub fn environment_variables() -> Vec<(String, String)> {
    std::env::vars_os()
        .map(|(name, value)| (name.to_string_lossy().into(), value.to_string_lossy().into()))
        .collect()
}

/// Seconds since the start of 1970.
pub fn epoch_seconds() -> f64 {
    match SystemTime::now().duration_since(UNIX_EPOCH) {
        Ok(since) => since.as_secs_f64(),
        Err(before) => -before.duration().as_secs_f64(),
    }
}

/// Nanoseconds on a clock that never goes back.
pub fn monotonic_nanoseconds() -> i64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is a valid place for the result.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time) };
    time.tv_sec * 1_000_000_000 + time.tv_nsec
}
