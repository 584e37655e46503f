//! Mends the command line that the system makes for a `#!` script, where the script's own arguments
//! follow its path with nothing to set them apart.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::fs::PermissionsExt;

/// The most of a `#!` line that Linux reads.
const LONGEST_LINE: u64 = 256;

pub fn command_line() -> Vec<OsString> {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    // Without `env -S`, all that follows the interpreter's path on the line comes as one argument.
    if let Some(joined) = words.get(1).and_then(|word| word.to_str()?.strip_prefix("run ")) {
        let options: Vec<OsString> = joined.split_whitespace().map(OsString::from).collect();
        words.splice(1..2, ["run".into()].into_iter().chain(options));
    }
    // The system always gives a path here, so a script that has a command's name is not taken for it.
    if words.get(1).is_some_and(|word| word.as_encoded_bytes().contains(&b'/') && is_script(word)) {
        words.insert(1, "run".into());
    }
    if words.get(1).is_some_and(|word| word == "run")
        && let Some(at) = words.iter().skip(2).take_while(|word| *word != "--").position(is_script)
        && words.get(at + 3).is_some_and(|next| next != "--")
    {
        words.insert(at + 3, "--".into());
    }
    words
}

/// Whether it is an executable file that names Leveret as its interpreter.
fn is_script(path: &OsString) -> bool {
    let executable =
        |file: std::fs::Metadata| file.is_file() && file.permissions().mode() & 0o111 != 0;
    let mut line = String::new();
    std::fs::metadata(path).is_ok_and(executable)
        && (std::fs::File::open(path))
            .and_then(|file| BufReader::new(file.take(LONGEST_LINE)).read_line(&mut line))
            .is_ok()
        && line.starts_with("#!")
        && line.contains("leveret")
}
