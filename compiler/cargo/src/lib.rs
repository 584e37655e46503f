//! Compiles a Scheme library from a build script, for the target that Cargo is building for.
//!
//! ```no_run
//! // In the `main` of build.rs
//! leveret_build::compile("src/calc.scm");
//! ```
//!
//! The crate then gets a safe module, `calc`, from `include!(concat!(env!("OUT_DIR"), "/calc.rs"))`.
//!
//! The compiler is the `leveret` on the path, or the one that the variable `LEVERET` names.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Builds a library with no options. If that fails, shows why and ends the build script.
pub fn compile(source: impl AsRef<Path>) {
    Build::new(source).compile();
}

/// A library to build, with options.
#[derive(Clone, Debug)]
pub struct Build {
    source: PathBuf,
    name: String,
    options: Vec<OsString>,
    search_folders: Vec<PathBuf>,
}

impl Build {
    /// The library is named after its source, with underscores for hyphens.
    pub fn new(source: impl AsRef<Path>) -> Build {
        let source = source.as_ref().to_owned();
        let name = source.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_");
        Build { source, name, options: Vec::new(), search_folders: Vec::new() }
    }

    /// Names the module, and its file in `OUT_DIR`.
    pub fn name(&mut self, name: &str) -> &mut Build {
        self.name = name.into();
        self
    }

    /// Looks for Scheme libraries in this folder too.
    pub fn include(&mut self, folder: impl AsRef<Path>) -> &mut Build {
        self.arg("-I").arg(folder.as_ref())
    }

    /// Adds a feature for `cond-expand`.
    pub fn feature(&mut self, feature: &str) -> &mut Build {
        self.arg("-D").arg(feature)
    }

    /// Links a C library that the Scheme code calls.
    pub fn link(&mut self, library: &str) -> &mut Build {
        self.arg("-l").arg(library)
    }

    /// Looks for C libraries in this folder too.
    pub fn link_search(&mut self, folder: impl AsRef<Path>) -> &mut Build {
        self.search_folders.push(folder.as_ref().into());
        self
    }

    /// Passes any other argument to `leveret build`.
    pub fn arg(&mut self, argument: impl AsRef<OsStr>) -> &mut Build {
        self.options.push(argument.as_ref().into());
        self
    }

    /// If the build fails, shows why and ends the build script.
    pub fn compile(&self) {
        if let Err(problem) = self.try_compile() {
            eprintln!("{}", problem.trim_end());
            std::process::exit(1);
        }
    }

    /// The error is what the compiler said, or why it could not be run.
    pub fn try_compile(&self) -> Result<(), String> {
        let variable = |name| {
            env::var_os(name).ok_or(format!("error: {name} is not set; is this a build script?"))
        };
        let (out, name) = (PathBuf::from(variable("OUT_DIR")?), &self.name);
        let depfile = out.join(format!("{name}.d"));
        let compiler = find_compiler();
        let mut command = Command::new(&compiler);
        command.args(["build", "--emit", "staticlib", "--name", name]);
        command.arg("--target").arg(variable("TARGET")?);
        command.arg("-o").arg(out.join(format!("lib{name}.a")));
        command.arg("--rust-module").arg(out.join(format!("{name}.rs")));
        command.arg("--depfile").arg(&depfile).args(&self.options).arg("--").arg(&self.source);

        let result = command.output().map_err(|error| {
            format!(
                "error: cannot run `{}`: {error}\n\
                 hint: run `cargo install --locked --path .` in a checkout of Leveret, \
                 or set LEVERET to the compiler's path",
                compiler.display()
            )
        })?;
        let said = String::from_utf8_lossy(&result.stderr);
        if !result.status.success() {
            return Err(format!("{said}error: `leveret build` failed ({})", result.status));
        }
        said.trim_end().lines().for_each(|line| println!("cargo::warning={line}"));

        let rule = fs::read_to_string(&depfile)
            .map_err(|error| format!("error: cannot read {}: {error}", depfile.display()))?;
        for input in prerequisites(&rule).iter().map(Path::new).chain([&*compiler]) {
            println!("cargo::rerun-if-changed={}", input.display());
        }
        println!("cargo::rerun-if-env-changed=LEVERET");
        for folder in self.search_folders.iter().chain([&out]) {
            let folder = std::path::absolute(folder).unwrap_or(folder.clone());
            println!("cargo::rustc-link-search=native={}", folder.display());
        }
        Ok(())
    }
}

/// By its whole path if it can be found, so that Cargo can watch it.
fn find_compiler() -> PathBuf {
    let name = PathBuf::from(
        env::var_os("LEVERET").filter(|name| !name.is_empty()).unwrap_or("leveret".into()),
    );
    let folders =
        env::var_os("PATH").filter(|_| name.components().count() == 1).unwrap_or_default();
    env::split_paths(&folders)
        .map(|folder| folder.join(&name))
        .find(|path| path.is_file())
        .unwrap_or(name)
}

/// After its first line, a depfile has an empty rule for each.
fn prerequisites(depfile: &str) -> Vec<String> {
    let escaped = depfile.lines().skip(1).filter_map(|line| line.strip_suffix(':'));
    let escapes = [("\\ ", " "), ("\\#", "#"), ("\\:", ":"), ("$$", "$")];
    let unescape = |path: &str| {
        escapes.iter().fold(path.to_owned(), |path, (from, to)| path.replace(from, to))
    };
    escaped.map(unescape).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn prerequisites_are_unescaped() {
        let depfile = "out.a: a.scm my\\ $$\\#1\\:.sld\n\na.scm:\nmy\\ $$\\#1\\:.sld:\n";
        assert_eq!(super::prerequisites(depfile), ["a.scm", "my $#1:.sld"]);
    }
}
