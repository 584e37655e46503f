//! Runs every `tests/programs/AREA/NAME.scm` and every example, in every way that code is compiled, each
//! with and without collector stress, in a folder of its own.
//!
//! `NAME.out` is the expected output, and `NAME.in` any input. With a `NAME.err` the program must fail,
//! and write that to standard error. A first line of `;; env: NAME=VALUE ...` sets variables. A line of
//! `;; not in WAY: REASON` has the program ignored in the way `threads`, `repl` or `library`.

#[path = "common/deadline.rs"]
mod deadline;
#[path = "common/program.rs"]
mod program;
#[path = "common/ways/mod.rs"]
mod ways;

use deadline::Deadline;
use libtest_mimic::{Arguments, Completion, Failed, Trial};
use program::Program;
use ways::Way;

fn main() {
    let mut trials = vec![
        Trial::test("harness: a program that never ends is killed", endless_program_is_killed),
        Trial::test("harness: a second thread preempts the program", companion_preempts),
    ];
    for program in program::all() {
        for way in Way::ALL {
            let (name, program) = (format!("{} {}", program.name, way.name()), program.clone());
            trials.push(Trial::ignorable_test(name, move || check(&program, way)));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn check(program: &Program, way: Way) -> Result<Completion, Failed> {
    if let Some(reason) = program.exclusion(way) {
        return Ok(Completion::ignored_with(reason));
    }
    match way.build(&program.source, &["--verify"]) {
        Ok(built) => program.check(&built).map(|()| Completion::Completed),
        Err(said) if said.contains("a library for C cannot use `eval`") => {
            Ok(Completion::ignored_with("a library cannot use `eval`"))
        }
        Err(said) => Err(format!("it did not build:\n{said}").into()),
    }
}

/// The shell's child holds the pipes too, so this returns only if that is killed as well.
fn endless_program_is_killed() -> Result<(), Failed> {
    let deadline = Deadline { seconds: 1 };
    let outcome = deadline.output(deadline.command("sh").args(["-c", "sleep 9999; true"]));
    assert_eq!(outcome, Err("timed out: `sh -c sleep 9999; true` was killed after 1 s".into()));
    Ok(())
}

fn companion_preempts() -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let source = folder.path().join("spin.scm");
    std::fs::write(&source, "(let spin () (if (< (companion-turns) 3) (spin) (display 'yes)))")?;
    let built = Way::Threads.build(&source, &[])?;
    for stress in [false, true] {
        assert_eq!(built.run(stress, b"", &[])?.stdout, b"yes");
    }
    Ok(())
}
