//! Finds a target's linker and its emulator by their conventional names.

use super::Missing;
use crate::Failure;
use leveret_codegen::Target;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// What the runtime needs of the system.
pub const SYSTEM_LIBRARIES: [&str; 3] = ["-lm", "-lpthread", "-ldl"];

struct Names {
    /// As GNU's tools and QEMU have it.
    architecture: &'static str,
    debian_architecture: &'static str,
    dynamic_loader: &'static str,
}

fn names(target: Target) -> Names {
    let (architecture, debian_architecture, dynamic_loader) = match target {
        Target::X86_64 => ("x86_64", "amd64", "lib64/ld-linux-x86-64.so.2"),
        Target::Aarch64 => ("aarch64", "arm64", "lib/ld-linux-aarch64.so.1"),
        Target::Riscv64 => ("riscv64", "riscv64", "lib/ld-linux-riscv64-lp64d.so.1"),
    };
    Names { architecture, debian_architecture, dynamic_loader }
}

/// Every program of this name on the path, in order.
pub fn on_path(name: &str) -> Vec<PathBuf> {
    let is_program = |path: &PathBuf| {
        path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
    };
    let folders = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&folders).map(|folder| folder.join(name)).filter(is_program).collect()
}

fn first_on_path(mut names: impl Iterator<Item = String>) -> Option<String> {
    names.find(|name| !on_path(name).is_empty())
}

/// What a command prints, if it succeeds.
pub fn answer(command: &mut Command) -> Option<String> {
    let result = command.stdin(Stdio::null()).output().ok()?;
    result.status.success().then(|| String::from_utf8_lossy(&result.stdout).trim().to_owned())
}

/// A C compiler that links for one target.
pub struct Linker {
    pub name: String,
    options: Vec<String>,
    target: Target,
}

impl Linker {
    /// `chosen` is what `--linker` gave: a command and any options for it.
    pub fn find(target: Target, chosen: Option<&str>) -> Result<Linker, Missing> {
        let mut words = chosen.unwrap_or_default().split_whitespace().map(String::from);
        if let Some(name) = words.next() {
            return Ok(Linker { name, options: words.collect(), target });
        }
        let architecture = names(target).architecture;
        let candidates = if target == Target::HOST {
            vec!["cc".into()]
        } else {
            ["", "unknown-", "none-"].map(|by| format!("{architecture}-{by}linux-gnu-gcc")).into()
        };
        match first_on_path(candidates.iter().cloned()) {
            Some(name) => Ok(Linker { name, options: Vec::new(), target }),
            None => Err(Missing {
                what: format!("the linker `{}`", candidates[0]),
                remedy: Linker::remedy(target),
            }),
        }
    }

    fn remedy(target: Target) -> String {
        let compiler = match target {
            Target::HOST => "gcc".into(),
            _ => format!("gcc-{}-linux-gnu", names(target).architecture.replace('_', "-")),
        };
        format!(
            "install a C compiler (on Debian, `apt-get install {compiler} {}`), \
             or name one with --linker",
            library_package(target)
        )
    }

    fn is(&self, family: &str) -> bool {
        let words = std::iter::once(&self.name).chain(&self.options);
        let mut programs = words.filter(|word| !word.starts_with('-')).map(Path::new);
        programs.any(|path| {
            path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(family))
        })
    }

    /// The files and the libraries are still to be added, and then [`SYSTEM_LIBRARIES`].
    pub fn command(&self, statically: bool) -> Command {
        let mut command = Command::new(&self.name);
        command.args(&self.options);
        // These two serve every target, and have to be told which.
        let is_told = |option: &String| option.trim_start_matches('-').starts_with("target");
        let serves_all = self.is("zig") || self.is("clang");
        if serves_all && self.target != Target::HOST && !self.options.iter().any(is_told) {
            command.arg(format!("--target={}-linux-gnu", names(self.target).architecture));
        }
        command.args(statically.then_some("-static"));
        command
    }

    /// The option that puts the unwinder in the program, which otherwise needs libgcc_s to run.
    pub fn static_unwinder(&self) -> &'static str {
        if self.is("zig") { "-lunwind" } else { "-static-libgcc" }
    }

    pub fn run(&self, command: &mut Command) -> Result<(), Failure> {
        let name = &self.name;
        let result = command.stdin(Stdio::null()).output().map_err(|error| {
            let remedy = Linker::remedy(self.target);
            Failure::Message(format!("cannot run the linker `{name}`: {error}\nhint: {remedy}"))
        })?;
        if result.status.success() {
            return Ok(());
        }
        let said = String::from_utf8_lossy(&result.stderr);
        let hint = (self.missing_library())
            .map(|Missing { what, remedy }| format!("\nhint: {what} is missing; {remedy}"));
        Err(Failure::Message(format!(
            "the linker `{name}` failed for {} ({})\n{}{}",
            self.target.triple(),
            result.status,
            said.trim_end(),
            hint.unwrap_or_default()
        )))
    }

    /// Where GCC would take a file from. It repeats the name of one that it lacks.
    fn locate(&self, file: &str) -> Option<PathBuf> {
        answer(self.command(false).arg(format!("-print-file-name={file}"))).map(PathBuf::from)
    }

    /// A cross compiler is often installed without its C library.
    pub fn missing_library(&self) -> Option<Missing> {
        const START_FILE: &str = "crt1.o";
        (!self.is("zig") && self.locate(START_FILE)? == Path::new(START_FILE)).then(|| Missing {
            what: format!("the C library for `{}`", self.name),
            remedy: format!(
                "install it (on Debian, `apt-get install {}`)",
                library_package(self.target)
            ),
        })
    }
}

fn library_package(target: Target) -> String {
    match target {
        Target::HOST => "libc6-dev".into(),
        _ => format!("libc6-dev-{}-cross", names(target).debian_architecture),
    }
}

/// QEMU, for the programs of one target.
pub struct Emulator {
    pub name: String,
    target: Target,
}

impl Emulator {
    pub fn find(target: Target) -> Result<Emulator, Missing> {
        let usual = format!("qemu-{}", names(target).architecture);
        match first_on_path([usual.clone(), format!("{usual}-static")].into_iter()) {
            Some(name) => Ok(Emulator { name, target }),
            None => Err(Missing {
                what: format!("`{usual}`, which runs that target's programs here"),
                remedy: "install QEMU (on Debian, `apt-get install qemu-user`)".into(),
            }),
        }
    }

    /// The program and its arguments are still to be added.
    pub fn command(&self, linker: &Linker, statically: bool) -> Result<Command, Missing> {
        let mut command = Command::new(&self.name);
        if statically || std::env::var_os("QEMU_LD_PREFIX").is_some() {
            return Ok(command);
        }
        let Names { architecture, dynamic_loader, .. } = names(self.target);
        let usual = format!("/usr/{architecture}-linux-gnu");
        let linkers = linker.locate("libc.so.6").and_then(|path| path.canonicalize().ok());
        let mut roots = linkers.iter().flat_map(|path| path.ancestors());
        let has_loader = |root: &&Path| root.join(dynamic_loader).exists();
        let root =
            roots.find(has_loader).or([&usual, "/"].map(Path::new).into_iter().find(has_loader));
        let root = root.ok_or_else(|| Missing {
            what: format!("the target's C library, with {dynamic_loader}, for `{}`", self.name),
            remedy: format!(
                "install it (on Debian, `apt-get install {}`), set QEMU_LD_PREFIX to the folder \
                 that has it, or use --static",
                library_package(self.target)
            ),
        })?;
        command.arg("-L").arg(root);
        Ok(command)
    }
}
