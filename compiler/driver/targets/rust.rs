//! Builds an archive for a target, from the source that `build.rs` put in the compiler.

use super::tools::{answer, on_path};
use super::{Archive, Missing};
use crate::Failure;
use leveret_codegen::Target;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A Cargo workspace: each file's path and then its text, with a zero byte after both.
const SOURCE: &str = include_str!(concat!(env!("OUT_DIR"), "/workspace"));
const OLDEST_RUST: &str = env!("CARGO_PKG_RUST_VERSION");
const DEBIAN_PACKAGES: &str = "rustc-web cargo-web rust-web-src";

pub struct Toolchain {
    rustc: PathBuf,
    target: Target,
    /// Whether it has only the source of the target's standard library.
    builds_library: bool,
}

/// The first two numbers.
fn release(version: &str) -> Option<(u32, u32)> {
    let mut numbers = version.split('.').map(|number| number.parse().ok());
    numbers.next()?.zip(numbers.next()?)
}

/// The folder of a compiler's libraries, if it is new enough and has Cargo beside it.
fn libraries(rustc: &Path) -> Option<PathBuf> {
    // A project in the current folder may choose a toolchain that the build, elsewhere, will not get.
    let ask = |question| answer(Command::new(rustc).arg(question).current_dir("/"));
    let is_recent = release(ask("--version")?.split(' ').nth(1)?) >= release(OLDEST_RUST);
    let usable = is_recent && rustc.with_file_name("cargo").exists();
    Some(Path::new(&ask("--print=sysroot").filter(|_| usable)?).join("lib/rustlib"))
}

pub fn write_source(folder: &Path) -> Result<(), Failure> {
    let mut parts = SOURCE.split_terminator('\0');
    while let Some((name, text)) = parts.next().zip(parts.next()) {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))
            .and_then(|()| fs::write(&path, text))
            .map_err(|error| Failure::of_file("write", &path, error))?;
    }
    Ok(())
}

impl Toolchain {
    /// Looks at every `rustc` on the path, and prefers one that has the target installed.
    pub fn find(target: Target) -> Result<Toolchain, Missing> {
        let compilers = on_path("rustc").into_iter().filter_map(|it| std::path::absolute(it).ok());
        let compilers: Vec<_> = compilers.filter_map(|it| Some((libraries(&it)?, it))).collect();
        let triple = target.triple();
        let having = |part: &str, builds_library| {
            let (_, rustc) = compilers.iter().find(|(folder, _)| folder.join(part).is_dir())?;
            Some(Toolchain { rustc: rustc.clone(), target, builds_library })
        };
        let found = having(&format!("{triple}/lib"), false).or(having("src/rust/library", true));
        found.ok_or_else(|| {
            let (what, first) = if compilers.is_empty() {
                let what = format!("rustc and cargo {OLDEST_RUST} or later, to build the runtime");
                (what, "install Rust from https://rustup.rs and ")
            } else {
                (format!("Rust's standard library for {triple}, to build the runtime"), "")
            };
            let remedy = format!(
                "{first}run `rustup target add {triple}`; or, on Debian, \
                 `apt-get install {DEBIAN_PACKAGES}`"
            );
            Missing { what, remedy }
        })
    }

    /// Works in a folder that has the source, and returns the archive's path there. Cargo shows the progress.
    pub fn build(
        &self,
        archive: Archive,
        with_std: bool,
        folder: &Path,
    ) -> Result<PathBuf, Failure> {
        let (name, triple) = (archive.name(), self.target.triple());
        let cargo = self.rustc.with_file_name("cargo");
        let mut command = Command::new(&cargo);
        command
            .args(["rustc", "--package", &format!("leveret-{name}"), "--crate-type", "staticlib"])
            .args(["--profile", "runtime", "--target", triple, "--target-dir", "target"])
            .current_dir(folder)
            .env("RUSTC", &self.rustc)
            // This overrides any flags that the user has set for the host's processor.
            .env("CARGO_ENCODED_RUSTFLAGS", "--cap-lints=allow")
            .env_remove("RUSTC_WORKSPACE_WRAPPER")
            .stdin(Stdio::null())
            .stdout(Stdio::null());
        if self.builds_library {
            let crates = if with_std { "std,panic_abort" } else { "core,alloc" };
            command.arg(format!("-Zbuild-std={crates}")).env("RUSTC_BOOTSTRAP", "1");
        }
        let status = command.status().map_err(|error| Failure::of_file("run", &cargo, error))?;
        if !status.success() {
            return Err(Failure::Message(format!(
                "{} could not build the {} for {triple} ({status})\n\
                 hint: it needs `cc` (on Debian, `apt-get install gcc libc6-dev`), and the \
                 registry for any crate that it has not yet downloaded",
                cargo.display(),
                archive.description()
            )));
        }
        Ok(folder.join(format!("target/{triple}/runtime/libleveret_{name}.a")))
    }
}
