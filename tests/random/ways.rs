//! The ways to run a program that must agree, and the comparison of each with `-O0`.

use crate::generate::Tree;
use std::fmt::Write;
use std::process::Command;

const IMPORTS: &str = "(scheme base) (scheme case-lambda) (scheme inexact) (scheme process-context) \
                       (scheme write)";
/// Far more than any program needs: it turns a loop that a fault made endless into a failure.
const PATIENCE_SECONDS: &str = "120";

#[derive(Clone, Copy, PartialEq)]
pub struct Way {
    level: &'static str,
    stress: bool,
    /// Whether the cases are quoted, and given to `eval` when the program runs.
    evaluated: bool,
}

const REFERENCE: Way = Way { level: "-O0", stress: false, evaluated: false };
pub const WAYS: &[Way] = &[
    Way { level: "-O2", ..REFERENCE },
    Way { level: "-O2", stress: true, ..REFERENCE },
    Way { level: "-O1", ..REFERENCE },
    Way { evaluated: true, ..REFERENCE },
];

impl std::fmt::Display for Way {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let stress = if self.stress { " with LEVERET_GC_STRESS=1" } else { "" };
        write!(f, "{}{stress}{}", self.level, if self.evaluated { " in `eval`" } else { "" })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Symptom {
    Rejected,
    CompilerFault,
    Crash,
    WrongOutput,
}

pub struct Failure {
    pub way: Way,
    pub symptom: Symptom,
    pub details: String,
}

pub fn source(cases: &[Tree], way: Way) -> String {
    let mut forms = String::from(include_str!("prelude.scm"));
    for (number, case) in cases.iter().enumerate() {
        let case = case.to_string().replace("NUMBER", &number.to_string());
        writeln!(forms, "\n{}", case.replace(" (run-case", "\n(run-case")).unwrap();
    }
    if way.evaluated {
        format!("(for-each (lambda (form) (eval form (interaction-environment))) '(\n{forms}))\n")
    } else {
        format!("(import {IMPORTS})\n\n{forms}")
    }
}

pub fn compare(cases: &[Tree], ways: &[Way]) -> Result<(), Failure> {
    let folder = tempfile::tempdir().unwrap();
    let run = |way: Way| {
        let within_time = |program: &str| {
            let mut command = Command::new("timeout");
            command.args([PATIENCE_SECONDS, program]).current_dir(folder.path());
            command
        };
        let failure = |symptom, output: &std::process::Output| {
            let details = format!("{}\n{}", output.status, String::from_utf8_lossy(&output.stderr));
            Failure { way, symptom, details }
        };
        let executable = format!("./program{}-{}", way.level, way.evaluated);
        if !folder.path().join(&executable).exists() {
            std::fs::write(folder.path().join("program.scm"), source(cases, way)).unwrap();
            let mut built = within_time(env!("CARGO_BIN_EXE_leveret"))
                .args(["build", "program.scm", "--verify", way.level, "-o", &executable])
                .output()
                .unwrap();
            if !built.status.success() {
                let said = String::from_utf8_lossy(&built.stderr).into_owned();
                let rejected = said.contains("error: ") && !said.contains("a fault in Leveret");
                // Warnings of the type errors that cases make on purpose would bury the cause.
                built.stderr.drain(..said.find("panicked").or(said.find("error: ")).unwrap_or(0));
                let symptom = if rejected { Symptom::Rejected } else { Symptom::CompilerFault };
                return Err(failure(symptom, &built));
            }
        }
        let stress = if way.stress { "1" } else { "0" };
        let ran = within_time(&executable).env("LEVERET_GC_STRESS", stress).output().unwrap();
        if !ran.status.success() {
            return Err(failure(Symptom::Crash, &ran));
        }
        Ok(String::from_utf8_lossy(&ran.stdout).into_owned())
    };

    let expected = run(REFERENCE)?;
    for &way in ways.iter().filter(|&&way| way != REFERENCE) {
        if let Some(details) = first_difference(&expected, &run(way)?, way) {
            return Err(Failure { way, symptom: Symptom::WrongOutput, details });
        }
    }
    Ok(())
}

fn first_difference(expected: &str, actual: &str, way: Way) -> Option<String> {
    let counts = |line: &&str| !(way.evaluated && line.starts_with(';'));
    let lines = |text| str::lines(text).filter(counts).chain(["the end of the output"]);
    let (expected, actual) = lines(expected).zip(lines(actual)).find(|(a, b)| a != b)?;
    Some(format!("it printed\n    {actual}\nwhere {REFERENCE} printed\n    {expected}"))
}
