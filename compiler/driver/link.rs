//! Links an object with the target's runtime, through a C compiler.

use crate::Failure;
use crate::arguments::Compile;
use crate::targets::{Archive, Linker};
use std::path::PathBuf;
use tempfile::TempDir;

fn runtime_for(object: &[u8]) -> Archive {
    let entry = leveret_abi::context::routine::MAIN_WITH_EVAL.as_bytes();
    if memchr::memmem::find(object, entry).is_some() { Archive::WithEval } else { Archive::Runtime }
}

/// In a temporary folder, which goes when this does.
pub struct Executable(TempDir);

impl Executable {
    pub fn path(&self) -> PathBuf {
        self.0.path().join("program")
    }
}

pub fn link(object: &[u8], options: &Compile) -> Result<Executable, Failure> {
    let linker = Linker::find(options.target, options.linker.as_deref())?;
    let runtime = runtime_for(object).bytes(options.target)?;
    let folder = tempfile::Builder::new().prefix("leveret-").tempdir();
    let executable = Executable(
        folder
            .map_err(|error| Failure::of_file("make a folder in", &std::env::temp_dir(), error))?,
    );
    let mut command = linker.command(options.is_static);
    command.arg("-o").arg(executable.path());
    for (name, bytes) in [("program.o", object), ("runtime.a", &runtime)] {
        let path = executable.0.path().join(name);
        std::fs::write(&path, bytes).map_err(|error| Failure::of_file("write", &path, error))?;
        command.arg(path);
    }
    command.arg("-Wl,--gc-sections,--as-needed").args(linker.system_libraries());
    command.args((!options.debug).then_some("-Wl,--strip-debug"));

    linker.run(&mut command)?;
    Ok(executable)
}
