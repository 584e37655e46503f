//! Runs every `tests/programs/AREA/NAME.scm` and every example, unoptimised and optimised, each with and
//! without collector stress, in an empty folder.
//!
//! `NAME.out` is the expected output, and `NAME.in` any input. With a `NAME.err` the program must fail,
//! and write that to standard error. A first line of `;; env: NAME=VALUE ...` sets variables.

#[path = "common/program.rs"]
mod program;

use libtest_mimic::{Arguments, Trial};
use std::process::Command;

fn main() {
    let mut trials = Vec::new();
    for program in program::all() {
        for level in ["-O0", "-O1", "-O2"] {
            let program = program.clone();
            trials.push(Trial::test(format!("{} {level}", program.name), move || {
                program
                    .check(&["--verify", level], &["0", "1"], |executable| Command::new(executable))
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
