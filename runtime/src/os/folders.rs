//! Listing a folder.

use super::io::from_c_string;
use alloc::ffi::CString;
use alloc::string::String;
use alloc::vec::Vec;

/// The names in it, in order, or `None` if it cannot be opened.
pub fn entries(path: &str) -> Option<Vec<String>> {
    let (path, mut names) = (CString::new(path).ok()?, Vec::new());
    // SAFETY: the path is a C string. Each entry lasts until the next is read, and its name is a C
    // string, which may be shorter than its declared array. Nothing uses the stream once it is closed.
    unsafe {
        let stream = core::ptr::NonNull::new(libc::opendir(path.as_ptr()))?.as_ptr();
        while let Some(entry) = core::ptr::NonNull::new(libc::readdir(stream)) {
            let name = from_c_string((&raw const (*entry.as_ptr()).d_name).cast());
            names.insert(names.partition_point(|earlier| *earlier < name), name);
        }
        libc::closedir(stream);
    }
    Some(names)
}
