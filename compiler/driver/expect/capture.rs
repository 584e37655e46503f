//! Collects what the instance writes to this process's standard streams.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::fd::{AsFd, AsRawFd, OwnedFd, RawFd};

pub struct Capture {
    stream: RawFd,
    original: OwnedFd,
    file: File,
}

fn redirect(stream: RawFd, to: &impl AsRawFd) -> io::Result<()> {
    // SAFETY: both are open, and a standard stream stays open, so no owner loses its descriptor.
    if unsafe { libc::dup2(to.as_raw_fd(), stream) } < 0 {
        Err(io::Error::last_os_error())
    } else {
        Ok(())
    }
}

impl Capture {
    pub fn of(stream: impl AsFd) -> io::Result<Capture> {
        let original = stream.as_fd().try_clone_to_owned()?;
        Ok(Capture { stream: stream.as_fd().as_raw_fd(), original, file: tempfile::tempfile()? })
    }

    /// Gives what was written while `work` ran.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> io::Result<(T, String)> {
        let mut file = &self.file;
        file.set_len(0)?;
        file.rewind()?;
        redirect(self.stream, file)?;
        let result = work();
        redirect(self.stream, &self.original)?;
        let mut written = Vec::new();
        file.rewind()?;
        file.read_to_end(&mut written)?;
        Ok((result, String::from_utf8_lossy(&written).into_owned()))
    }
}
