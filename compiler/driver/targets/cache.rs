//! Keeps the archives that have been built for other targets.
//!
//! Each is built under a lock in a folder of its own, and then moved into place. It counts only while
//! it matches the checksum beside it, so readers need no lock, and a damaged one is built again.

use super::Archive;
use super::rust::{self, Toolchain};
use crate::{Failure, output};
use leveret_codegen::Target;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

/// With a hash of the runtime's source, since two builds of one version may differ.
const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "-", env!("LEVERET_SOURCE_HASH"));
const CHOSEN_FOLDER: &str = "LEVERET_CACHE";
const WORK_PREFIX: &str = "build-";

fn folder(target: Target) -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|text| !text.is_empty()).map(PathBuf::from);
    let shared = variable("XDG_CACHE_HOME").filter(|path| path.is_absolute());
    let shared = shared.or_else(|| Some(std::env::home_dir()?.join(".cache")));
    let root = variable(CHOSEN_FOLDER).or(shared.map(|folder| folder.join("leveret")))?;
    std::path::absolute(root.join(VERSION).join(target.triple())).ok()
}

fn path(folder: &Path, archive: Archive) -> PathBuf {
    folder.join(format!("libleveret_{}.a", archive.name()))
}

/// A place for another file that goes with this version and this target.
pub fn cached_path(target: Target, file: &str) -> Result<PathBuf, Failure> {
    let hint = format!("hint: name a file with -o, or set {CHOSEN_FOLDER} to a folder");
    let folder =
        folder(target).ok_or(Failure::Message(format!("there is no home folder\n{hint}")))?;
    match fs::create_dir_all(&folder) {
        Ok(()) => Ok(folder.join(file)),
        Err(error) => {
            Err(Failure::Message(format!("cannot make {}: {error}\n{hint}", folder.display())))
        }
    }
}

fn checksum(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    format!("{:016x}\n", hasher.finish())
}

fn read(path: &Path) -> Option<Vec<u8>> {
    let expected = fs::read_to_string(path.with_extension("sum")).ok()?;
    fs::read(path).ok().filter(|bytes| checksum(bytes) == expected)
}

pub fn find(target: Target, archive: Archive) -> Option<PathBuf> {
    Some(path(&folder(target)?, archive)).filter(|path| read(path).is_some())
}

/// The bytes of each. Those that are missing are built in one folder, since they share most of the work.
pub fn get_or_build(target: Target, archives: &[Archive]) -> Result<Vec<Vec<u8>>, Failure> {
    let hint = format!("hint: set {CHOSEN_FOLDER} to a folder for the runtimes of other targets");
    let folder = folder(target)
        .ok_or_else(|| Failure::Message(format!("there is no home folder\n{hint}")))?;
    let cached = |&archive: &Archive| read(&path(&folder, archive));
    if let Some(all) = archives.iter().map(cached).collect() {
        return Ok(all);
    }
    let toolchain = Toolchain::find(target)?;
    let unwritable =
        |error| Failure::Message(format!("cannot write in {}: {error}\n{hint}", folder.display()));
    let _lock = lock(&folder, target).map_err(unwritable)?;
    remove_interrupted_builds(&folder);
    let work =
        tempfile::Builder::new().prefix(WORK_PREFIX).tempdir_in(&folder).map_err(unwritable)?;
    rust::write_source(work.path())?;

    let needs_std = archives.iter().any(|it| *it == Archive::WithEval && cached(it).is_none());
    let build = |archive: Archive| {
        let what = format!("Leveret's {} for {}", archive.description(), target.triple());
        output::to_standard_error(&format!("    Building {what}, once for this version\n"));
        let (built, path) =
            (toolchain.build(archive, needs_std, work.path())?, path(&folder, archive));
        let bytes = fs::read(&built).map_err(|error| Failure::of_file("read", &built, error))?;
        fs::rename(&built, &path)
            .and_then(|()| fs::write(path.with_extension("sum"), checksum(&bytes)))
            .map_err(unwritable)?;
        Ok(bytes)
    };
    archives.iter().map(|archive| cached(archive).map_or_else(|| build(*archive), Ok)).collect()
}

/// The system releases it however this process ends.
fn lock(folder: &Path, target: Target) -> std::io::Result<File> {
    fs::create_dir_all(folder)?;
    let file = File::create(folder.join("lock"))?;
    if file.try_lock().is_err() {
        let triple = target.triple();
        output::to_standard_error(&format!("     Waiting for another build for {triple}\n"));
        file.lock()?;
    }
    Ok(file)
}

fn remove_interrupted_builds(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(WORK_PREFIX.as_bytes()) {
            // Its Cargo may still be writing there. What stays only takes room.
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
