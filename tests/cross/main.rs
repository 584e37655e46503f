//! Runs the program tests, and the scripts in this folder, for each other target under QEMU.
//!
//! They take minutes, so they count as ignored unless `LEVERET_TEST_EVERY_TARGET` is set. Then a missing
//! tool is a failure.

#[path = "../common/deadline.rs"]
mod deadline;
#[allow(dead_code, reason = "only executables are built here")]
#[path = "../common/program.rs"]
mod program;
#[allow(dead_code, reason = "only executables are built here")]
#[path = "../common/ways/mod.rs"]
mod ways;

use leveret_codegen::Target;
use libtest_mimic::{Arguments, Failed, Trial};
use program::Program;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use ways::{BUILDING, CACHE, LEVERET, Way};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// What `leveret target list` says of a target.
#[derive(Clone)]
struct Tools {
    triple: &'static str,
    linker: String,
    emulator: String,
    /// Has the target's C library.
    system_root: PathBuf,
}

type Check = Box<dyn FnOnce(&Tools) -> Result<(), Failed> + Send>;

fn main() {
    let is_ignored = std::env::var_os("LEVERET_TEST_EVERY_TARGET").is_none();
    let mut trials = Vec::new();
    for target in Target::ALL.into_iter().filter(|&target| target != Target::HOST) {
        let tools = Tools::find(target.triple());
        if let (Err(report), false) = (&tools, is_ignored) {
            panic!("tools are missing for the tests under QEMU for {report}");
        }
        let trial = |name: &str, check: Check| {
            let (name, tools) = (format!("{} {name}", target.feature()), tools.clone());
            Trial::test(name, move || check(&tools?)).with_ignored_flag(is_ignored)
        };
        // At the front, so that the targets' runtimes are built side by side.
        trials.insert(0, trial("runtimes", Box::new(|tools| add(tools.triple))));
        for program in program::all() {
            let name = program.name.clone();
            trials.push(trial(&name, Box::new(move |tools| tools.check_program(&program))));
        }
        for script in program::entries(&Path::new(ROOT).join("tests/cross/scripts")) {
            let name = format!("scripts/{}", script.file_name().unwrap().display());
            trials.push(trial(&name, Box::new(move |tools| tools.check_script(&script, target))));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// Fully optimised, the runtimes would take longer to build than all the tests take to run.
fn add(triple: &str) -> Result<(), Failed> {
    succeed(
        BUILDING
            .command(LEVERET)
            .args(["target", "add", triple, "--eval"])
            .env("CARGO_PROFILE_RUNTIME_OPT_LEVEL", "1"),
    )
}

fn succeed(command: &mut Command) -> Result<(), Failed> {
    let ran = BUILDING.output(command.env("LEVERET_CACHE", CACHE).stdin(Stdio::null()))?;
    if ran.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&[ran.stderr, ran.stdout].concat()).into())
    }
}

fn output_of(command: &mut Command) -> String {
    String::from_utf8(command.output().unwrap().stdout).unwrap()
}

impl Tools {
    fn find(triple: &'static str) -> Result<Tools, String> {
        let list =
            output_of(Command::new(LEVERET).args(["target", "list"]).env("LEVERET_CACHE", CACHE));
        let lines = list.lines().skip_while(|line| *line != triple).skip(1);
        let rows: Vec<&str> = lines.take_while(|line| line.starts_with(' ')).collect();
        if rows.iter().any(|row| row.split_whitespace().nth(1) == Some("missing")) {
            return Err(format!("{triple}\n{}", rows.join("\n")));
        }
        let [linker, emulator] = ["  linker", "  emulator"].map(|piece| {
            rows.iter().find_map(|row| row.strip_prefix(piece)).unwrap().trim().to_owned()
        });
        let library = output_of(Command::new(&linker).arg("-print-file-name=libc.so.6"));
        let library = Path::new(library.trim()).canonicalize().unwrap();
        let system_root = library.ancestors().nth(2).unwrap().to_owned();
        Ok(Tools { triple, linker, emulator, system_root })
    }

    /// The optimiser is the same for every target, so one level is enough, and it needs no verifying again.
    fn check_program(&self, program: &Program) -> Result<(), Failed> {
        let built = Way::Executable("-O2").build(&program.source, &["--target", self.triple]);
        let mut built = built.map_err(|said| format!("it did not build:\n{said}"))?;
        built.emulator = vec![(&self.emulator).into(), "-L".into(), self.system_root.clone()];
        program.check(&built)
    }

    /// A script runs in an empty folder, and stops at the first command that fails.
    fn check_script(&self, script: &Path, target: Target) -> Result<(), Failed> {
        let folder = tempfile::tempdir()?;
        succeed(
            BUILDING
                .command("sh")
                .arg("-eux")
                .arg(script)
                .current_dir(folder.path())
                .envs([("LEVERET", LEVERET), ("ROOT", ROOT)])
                .envs([("TRIPLE", self.triple), ("FEATURE", target.feature())])
                .envs([("LINKER", &self.linker), ("EMULATOR", &self.emulator)])
                .env("SYSTEM_ROOT", &self.system_root),
        )
    }
}
