//! Links an object with the target's runtime, through a C compiler.

use crate::Failure;
use crate::arguments::Compile;
use crate::targets::{Archive, Linker, SYSTEM_LIBRARIES};
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use tempfile::TempDir;

/// How the GNU linkers and LLVM's report a missing function.
const UNDEFINED: [&str; 2] = ["undefined reference to", "undefined symbol"];

fn runtime_for(object: &[u8]) -> Archive {
    let entry = leveret_abi::context::routine::MAIN_WITH_EVAL.as_bytes();
    if memchr::memmem::find(object, entry).is_some() { Archive::WithEval } else { Archive::Runtime }
}

/// An executable or a shared library, in a temporary folder that goes when this does.
pub struct Linked(TempDir);

impl Linked {
    pub fn path(&self) -> PathBuf {
        self.0.path().join("program")
    }

    pub fn read(self) -> Result<Vec<u8>, Failure> {
        std::fs::read(self.path()).map_err(|error| Failure::of_file("read", &self.path(), error))
    }
}

pub fn link(object: &[u8], options: &Compile) -> Result<Linked, Failure> {
    link_with(object, None, &[], options)
}

/// Nothing has installed the shared libraries that it needs, so it looks where the linker found them.
pub fn to_run_here(object: &[u8], options: &Compile) -> Result<Linked, Failure> {
    let folders = options.link_path.iter().filter_map(|folder| std::path::absolute(folder).ok());
    let more: Vec<OsString> =
        folders.flat_map(|folder| for_linker("-rpath", folder.as_ref())).collect();
    link_with(object, None, &more, options)
}

/// A shared library, which programs will know by the name of its file.
pub fn shared(
    object: &[u8],
    runtime: &[u8],
    file: &OsStr,
    options: &Compile,
) -> Result<Linked, Failure> {
    let more = [&["-shared".into()], &for_linker("-soname", file)[..]].concat();
    link_with(object, Some(runtime), &more, options)
}

/// Unlike `-Wl`, this lets the value have commas.
fn for_linker(option: &str, value: &OsStr) -> [OsString; 4] {
    ["-Xlinker".into(), option.into(), "-Xlinker".into(), value.into()]
}

fn link_with(
    object: &[u8],
    runtime: Option<&[u8]>,
    more: &[OsString],
    options: &Compile,
) -> Result<Linked, Failure> {
    let linker = Linker::find(options.target, options.linker.as_deref())?;
    let archive = runtime_for(object);
    let runtime = runtime.map_or_else(|| archive.bytes(options.target), |own| Ok(own.into()))?;
    let folder = tempfile::Builder::new().prefix("leveret-").tempdir();
    let linked = Linked(
        folder
            .map_err(|error| Failure::of_file("make a folder in", &std::env::temp_dir(), error))?,
    );
    let mut command = linker.command(options.is_static);
    command.arg("-o").arg(linked.path());
    for (name, bytes) in [("program.o", object), ("runtime.a", &runtime)] {
        let path = linked.0.path().join(name);
        std::fs::write(&path, bytes).map_err(|error| Failure::of_file("write", &path, error))?;
        command.arg(path);
    }
    command.arg("-Wl,--gc-sections,--as-needed").args(more);
    options.link_path.iter().for_each(|folder| _ = command.arg("-L").arg(folder));
    command.args(options.libraries.iter().map(|library| format!("-l{library}")));
    command.args(SYSTEM_LIBRARIES);
    // That archive has Rust's standard library, which names the unwinder.
    command.args(matches!(archive, Archive::WithEval).then(|| linker.static_unwinder()));
    command.args((!options.debug).then_some("-Wl,--strip-debug"));

    match linker.run(&mut command) {
        Err(Failure::Message(said)) if UNDEFINED.iter().any(|words| said.contains(words)) => {
            let hint =
                "hint: name the library that has a C function with -l, and its folder with -L";
            Err(Failure::Message(format!("{said}\n{hint}")))
        }
        outcome => outcome.map(|()| linked),
    }
}
