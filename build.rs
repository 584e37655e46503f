//! Builds the runtime archives and lists the bundled Scheme library, for the compiler to embed.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const ARCHIVE_INPUTS: [&str; 8] = [
    "runtime",
    "compiler/eval",
    "compiler/expand/src",
    "compiler/forms/src",
    "compiler/reader/src",
    "compiler/source/src",
    "Cargo.toml",
    "Cargo.lock",
];

fn main() -> io::Result<()> {
    let variable = |name| PathBuf::from(env::var_os(name).expect("Cargo sets it"));
    let (root, out) = (variable("CARGO_MANIFEST_DIR"), variable("OUT_DIR"));
    for input in ARCHIVE_INPUTS {
        println!("cargo::rerun-if-changed={input}");
    }
    build_archive("archive", &root, &out)?;
    build_archive("eval", &root, &out)?;
    list_library(&root.join("compiler/library"), &out)
}

/// Always optimised, whatever the compiler's own profile: it ends up in users' programs.
fn build_archive(name: &str, root: &Path, out: &Path) -> io::Result<()> {
    let target = env::var("TARGET").expect("Cargo sets it");
    // `OUT_DIR` is PROFILE/build/PACKAGE/out. Beside the profiles, one build serves them all.
    let folder = out.ancestors().nth(4).unwrap_or(out).join("embedded");
    let status = Command::new(env::var_os("CARGO").expect("Cargo sets it"))
        .args(["rustc", "--package", &format!("leveret-{name}"), "--crate-type", "staticlib"])
        .args(["--profile", "runtime", "--target", &target, "--target-dir"])
        .arg(&folder)
        .current_dir(root)
        // Clippy and the flags for the compiler itself are not meant for this build.
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .status()?;
    if !status.success() {
        return Err(io::Error::other(format!("the {name} archive did not build")));
    }
    let built = folder.join(target).join(format!("runtime/libleveret_{name}.a"));
    fs::copy(built, out.join(format!("{name}.a"))).map(drop)
}

fn list_library(library: &Path, out: &Path) -> io::Result<()> {
    println!("cargo::rerun-if-changed=compiler/library");
    let (mut folders, mut entries) = (vec![library.to_path_buf()], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() {
                folders.push(path);
            } else if let Ok(name) = path.strip_prefix(library) {
                entries.push(format!("({name:?}, include_str!({path:?})),\n"));
            }
        }
    }
    entries.sort();
    fs::write(out.join("library.rs"), format!("&[\n{}]", entries.concat()))
}
