//! Links an object with the embedded runtime, through the system's C compiler.

use crate::Failure;
use crate::arguments::Compile;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/archive.a"));

/// The runtime and the expander. It is slower to link, so only the programs that need it get it.
const RUNTIME_WITH_EVAL: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/eval.a"));

fn runtime_for(object: &[u8]) -> &'static [u8] {
    let entry = leveret_abi::context::routine::MAIN_WITH_EVAL.as_bytes();
    if memchr::memmem::find(object, entry).is_some() { RUNTIME_WITH_EVAL } else { RUNTIME }
}

/// In a temporary folder, which goes when this does.
pub struct Executable(TempDir);

impl Executable {
    pub fn path(&self) -> PathBuf {
        self.0.path().join("program")
    }
}

pub fn link(object: &[u8], options: &Compile) -> Result<Executable, Failure> {
    let folder = tempfile::Builder::new().prefix("leveret-").tempdir();
    let executable = Executable(
        folder
            .map_err(|error| Failure::of_file("make a folder in", &std::env::temp_dir(), error))?,
    );
    let mut words = options.linker.split_whitespace();
    let linker = words.next().unwrap_or("cc");
    let mut command = Command::new(linker);
    command.args(words).arg("-o").arg(executable.path());
    for (name, bytes) in [("program.o", object), ("runtime.a", runtime_for(object))] {
        let path = executable.0.path().join(name);
        std::fs::write(&path, bytes).map_err(|error| Failure::of_file("write", &path, error))?;
        command.arg(path);
    }
    command.args(["-Wl,--gc-sections,--as-needed", "-lm", "-lpthread", "-ldl"]);
    command.args((!options.debug).then_some("-Wl,--strip-debug"));

    let result = command.stdin(Stdio::null()).output().map_err(|error| {
        Failure::Message(format!(
            "cannot run the linker `{linker}`: {error}\n\
             hint: install a C compiler (on Debian, `apt-get install gcc`), or name one with --linker"
        ))
    })?;
    if !result.status.success() {
        let said = String::from_utf8_lossy(&result.stderr);
        return Err(Failure::Message(format!(
            "the linker `{linker}` failed ({})\n{}",
            result.status,
            said.trim_end()
        )));
    }
    Ok(executable)
}
