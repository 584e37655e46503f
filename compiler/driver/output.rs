//! Writing results so that a failure loses nothing.

use crate::Failure;
use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    let identity = |path| {
        fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|file| (file.dev(), file.ino()))
    };
    identity(a).is_some_and(|first| Some(first) == identity(b))
}

/// Any earlier file stays as it was until the new one is whole.
pub fn replace(path: &Path, bytes: &[u8], executable: bool) -> io::Result<()> {
    // A device such as /dev/null is written to, and a link is followed: neither is replaced.
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).unwrap_or(path.into());
    let permissions = fs::Permissions::from_mode(if executable { 0o777 } else { 0o666 });
    let folder = path.parent().unwrap_or(Path::new("."));
    let made =
        tempfile::Builder::new().prefix(".leveret-").permissions(permissions).tempfile_in(folder);
    // The temporary file's name would only confuse.
    let mut file = made.map_err(|error| io::Error::from(error.kind()))?;
    file.as_file_mut().write_all(bytes)?;
    file.persist(&path).map(drop).map_err(|error| error.error)
}

/// A reader that has seen enough is no error.
pub fn to_standard_output(bytes: &[u8]) -> io::Result<()> {
    let mut output = io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// The same, for a command's result.
pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    to_standard_output(bytes)
        .map_err(|error| Failure::Message(format!("cannot write the output: {error}")))
}

pub fn to_standard_error(text: &str) {
    // There is nowhere else to report a failure to write this.
    let _ = io::stderr().write_all(text.as_bytes());
}
