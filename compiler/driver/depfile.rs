//! The files that an output was made from, as Make and Ninja read them.

use crate::Failure;
use std::path::{Path, PathBuf};

/// Each input has an empty rule too, so that Make does not stop when one has been deleted.
pub fn rule(output: &Path, inputs: &[PathBuf]) -> Result<Vec<u8>, Failure> {
    let (mut rule, mut empty_rules) = ([&escaped(output)?[..], b":"].concat(), b"\n\n".to_vec());
    for input in inputs {
        let input = escaped(input)?;
        rule.extend([b" ", &input[..]].concat());
        empty_rules.extend([&input[..], b":\n"].concat());
    }
    Ok([rule, empty_rules].concat())
}

fn escaped(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut escaped = Vec::new();
    for &byte in path.as_os_str().as_encoded_bytes() {
        match byte {
            b'\n' => return Err(Failure::Message(format!("a depfile cannot name {path:?}"))),
            b' ' | b'#' | b':' => escaped.push(b'\\'),
            b'$' => escaped.push(b'$'),
            _ => {}
        }
        escaped.push(byte);
    }
    Ok(escaped)
}
