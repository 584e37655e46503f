//! Runs a program in several ways, and compares each with `-O0`.

use crate::generate::Tree;
use crate::ways::Way;
use std::fmt::Write;
use std::path::Path;

const IMPORTS: &str = "(scheme base) (scheme case-lambda) (scheme inexact) (scheme process-context) \
                       (scheme write)";
const UNOPTIMISED: Way = Way::Executable("-O0");
const REFERENCE: Route = Route::Compiled(UNOPTIMISED);

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Compiled(Way),
    /// The cases are quoted, and given to `eval` when the program runs.
    Evaluated,
}

impl Route {
    pub fn all() -> impl Iterator<Item = Route> {
        Way::ALL.into_iter().map(Route::Compiled).chain([Route::Evaluated])
    }

    pub fn name(self) -> &'static str {
        match self {
            Route::Compiled(way) => way.name(),
            Route::Evaluated => "eval",
        }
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
    pub route: Route,
    pub symptom: Symptom,
    pub details: String,
}

pub fn source(cases: &[Tree], route: Route) -> String {
    // As one form, it is one unit in the REPL, which is quicker.
    let mut forms = format!("(begin\n{})\n", include_str!("prelude.scm"));
    for (number, case) in cases.iter().enumerate() {
        let case = case.to_string().replace("NUMBER", &number.to_string());
        writeln!(forms, "\n{}", case.replace(" (run-case", "\n(run-case")).unwrap();
    }
    if route == Route::Evaluated {
        format!("(for-each (lambda (form) (eval form (interaction-environment))) '(\n{forms}))\n")
    } else {
        format!("(import {IMPORTS})\n\n{forms}")
    }
}

pub fn compare(cases: &[Tree], routes: &[Route]) -> Result<(), Failure> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("program.scm");
    let mut expected = None;
    for &route in [REFERENCE].iter().chain(routes.iter().filter(|&&route| route != REFERENCE)) {
        std::fs::write(&path, source(cases, route)).unwrap();
        let checked = check(&path, route, &mut expected);
        checked.map_err(|(symptom, details)| Failure { route, symptom, details })?;
    }
    Ok(())
}

/// Builds it once, and runs it with and without stress. The first run of all sets `expected`.
fn check(
    path: &Path,
    route: Route,
    expected: &mut Option<String>,
) -> Result<(), (Symptom, String)> {
    let (way, stresses): (Way, &[bool]) = match route {
        Route::Compiled(way) => (way, &[false, true]),
        Route::Evaluated => (UNOPTIMISED, &[false]),
    };
    let built = way.build(path, &["--verify"]).map_err(refusal)?;
    for &stress in stresses {
        let setting = format!("with LEVERET_GC_STRESS={}", u8::from(stress));
        let crash = |problem| (Symptom::Crash, format!("{setting}, {problem}"));
        let ran = built.run(stress, b"", &[]).map_err(crash)?;
        // The REPL's status does not show an error.
        if !ran.status.success() || !ran.stderr.is_empty() {
            return Err(crash(format!("{}\n{}", ran.status, String::from_utf8_lossy(&ran.stderr))));
        }
        let actual = String::from_utf8_lossy(&ran.stdout);
        let expected = expected.get_or_insert_with(|| actual.to_string());
        if let Some(difference) = first_difference(expected, &actual, route) {
            return Err((Symptom::WrongOutput, format!("{setting}, {difference}")));
        }
    }
    Ok(())
}

fn refusal(said: String) -> (Symptom, String) {
    let rejected = said.contains("error: ") && !said.contains("a fault in Leveret");
    // Warnings of the type errors that cases make on purpose would bury the cause.
    let cause = said.find("panicked").or(said.find("error: ")).unwrap_or(0);
    (if rejected { Symptom::Rejected } else { Symptom::CompilerFault }, said[cause..].into())
}

fn first_difference(expected: &str, actual: &str, route: Route) -> Option<String> {
    let counts = |line: &&str| !(route == Route::Evaluated && line.starts_with(';'));
    let lines = |text| str::lines(text).filter(counts).chain(["the end of the output"]);
    let (expected, actual) = lines(expected).zip(lines(actual)).find(|(a, b)| a != b)?;
    Some(format!("it printed\n    {actual}\nwhere {} printed\n    {expected}", REFERENCE.name()))
}
