//! What a program becomes when C or Rust is to call it: an archive, a header and a Rust module.

pub mod archive;
mod header;
mod names;
mod rust;

pub use header::header;
pub use names::{default_name, parse_name};
pub use rust::module;

use crate::Failure;
use leveret_abi::foreign::Status;
use std::path::Path;

/// In the first line of each file of declarations.
const MARK: &str = "Written by Leveret";

/// Each status, its names in C and in Rust, and what it means.
const STATUSES: [(Status, &str, &str, &str); 5] = [
    (Status::Error, "ERROR", "Raised", "Scheme raised an error, or a value did not fit its type."),
    (Status::Interrupted, "INTERRUPTED", "Interrupted", "The call was interrupted."),
    (Status::Exited, "EXITED", "Exited", "Scheme called `exit`, which ends only the call."),
    (Status::Unusable, "UNUSABLE", "Unusable", "The top level failed, or memory ran out."),
    (Status::Busy, "BUSY", "Busy", "The instance is running something else."),
];

/// By the numbers that `value-kind` gives.
const KINDS: [&str; 13] = [
    "Other",
    "Null",
    "Bool",
    "Integer",
    "Real",
    "Char",
    "String",
    "Symbol",
    "Bytevector",
    "Pair",
    "Vector",
    "Procedure",
    "Pointer",
];

fn has_values(library: &leveret_forms::foreign::Library) -> bool {
    library.exports.iter().any(|export| export.is_builtin && export.name == "value_free")
}

/// Declarations have names that the user's own files may have too.
pub fn check_replaceable(path: &Path, option: &str) -> Result<(), Failure> {
    let text = path.is_file().then(|| std::fs::read(path).ok()).flatten().unwrap_or_default();
    let first_line = text.split(|&byte| byte == b'\n').next().unwrap_or_default();
    if text.is_empty() || String::from_utf8_lossy(first_line).contains(MARK) {
        return Ok(());
    }
    Err(Failure::Message(format!(
        "{} was not written by Leveret, and would be replaced\n\
         hint: remove it, or name another file with {option}",
        path.display()
    )))
}
