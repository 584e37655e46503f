//! Calls every procedure that a bundled library exports with wrong types, wrong counts and edge
//! indices. Each call must return, or raise an error that shows nothing of the library's insides.
//! `explorer.sld` chooses the calls.

mod program;

use crate::exports::bundled_libraries;
use crate::{Project, compiler};
use leveret_expand::Dialect;
use std::collections::BTreeSet;

/// These end the program, whatever they are given, but for the last. That would keep a sample, and have it
/// make the specimens of test runners.
const LEFT_OUT: [&str; 4] = ["exit", "emergency-exit", "QUIT", "test-runner-factory"];

/// These have to trust a pointer, as C does.
const TRUSTING: [&str; 4] =
    ["foreign-free", "pointer->bytevector", "pointer->string", "pointer-copy!"];

/// These wait for as many seconds as they are told to.
const WAITING: [&str; 4] = ["thread-sleep!", "thread-join!", "mutex-lock!", "mutex-unlock!"];

const EXPLORE: &str =
    "ulimit -t 10; ulimit -v 2000000; LEVERET_MAX_HEAP=2M LEVERET_MAX_STACK=256K timeout 40 ./prog";

#[derive(Default)]
struct Findings {
    problems: Vec<String>,
    has_returned: bool,
}

fn explore(project: &Project, arguments: &str, public: &BTreeSet<String>) -> Findings {
    let mut findings = Findings::default();
    let outcome = project.run(&format!("{EXPLORE} {arguments}"));
    if outcome.status != Some(0) || !outcome.errors.is_empty() {
        let last =
            project.run(&format!("({EXPLORE} {arguments} trace) | grep -a '^call ' | tail -n 1"));
        let problem =
            format!("status {:?} in the {}{}", outcome.status, last.output, outcome.errors);
        findings.problems.push(problem);
    }
    for line in outcome.output.lines() {
        findings.has_returned |= line == "returned";
        let report = line.strip_prefix("error ");
        findings.problems.extend(report.filter(|it| shows_insides(it, public)).map(String::from));
    }
    findings
}

/// The report is the message, the irritants and the arguments, with tabs between.
fn shows_insides(report: &str, public: &BTreeSet<String>) -> bool {
    let (shown, _arguments) = report.rsplit_once('\t').unwrap();
    let blamed = shown[1..].split(' ').next().and_then(|word| word.strip_suffix(':'));
    let is_known = |name: &str| public.contains(&name.replace("\\\\", "\\").to_lowercase());
    // The message of the 1978 dialect's `ERROR` starts with what it was given.
    blamed.is_some_and(|name| !name.starts_with("#<") && !is_known(name))
        || shown.split('%').skip(1).any(|rest| rest.starts_with(char::is_alphabetic))
        || shown.contains("#<undefined>")
}

#[test]
fn every_library_meets_wrong_calls_with_errors() {
    compiler::on_a_large_stack(|| check(Dialect::R7rs, &bundled_libraries()));
}

#[test]
fn every_dialect_meets_wrong_calls_with_errors() {
    for dialect in Dialect::ALL {
        let libraries = program::libraries_of(dialect);
        assert_eq!(libraries.is_empty(), matches!(dialect, Dialect::R7rs | Dialect::R5rs));
        if !libraries.is_empty() {
            compiler::on_a_large_stack(|| check(dialect, &libraries));
        }
    }
}

fn check(dialect: Dialect, libraries: &[String]) {
    let project = Project::new("");
    let exports = program::build(&project, dialect, libraries);
    let mut public = BTreeSet::from(["parameter-object".to_owned()]);
    public.extend(exports.iter().map(|export| export.name.to_lowercase()));

    let procedures: Vec<usize> =
        project.output("./prog").split_whitespace().map(|index| index.parse().unwrap()).collect();
    // No program in that dialect can make a dotted list.
    let lists = if dialect == Dialect::Cs61a { "proper" } else { "" };
    let mut problems = BTreeSet::new();
    let mut stuck = procedures.clone();
    let left_out = [LEFT_OUT, TRUSTING].concat();
    stuck.retain(|&index| !left_out.contains(&exports[index].name.as_str()));
    // Those that never returned may have lacked an object that a later one made.
    for _ in 0..2 {
        stuck.retain(|&index| {
            let export = &exports[index];
            let option = if WAITING.contains(&export.name.as_str()) { "impatient" } else { "" };
            let findings = explore(&project, &format!("{index} {option} {lists}"), &public);
            let is_stuck = !findings.has_returned && findings.problems.is_empty();
            let place = format!("{} {}", export.library, export.name);
            problems.extend(findings.problems.iter().take(3).map(|it| format!("{place}: {it}\n")));
            is_stuck
        });
    }
    let stuck = Vec::from_iter(stuck.iter().map(|&index| exports[index].name.as_str()));
    println!("Of {} procedures, these never returned: {}", procedures.len(), stuck.join(" "));
    assert!(problems.is_empty(), "{}", String::from_iter(problems));
    assert!(stuck.len() < procedures.len() / 10, "the search does not get past the first checks");
}

#[test]
fn internal_names_are_noticed() {
    let public = BTreeSet::from(["car".to_owned()]);
    assert!(!shows_insides("\"car: expected a pair, got\"\t(1)\t(1)", &public));
    assert!(shows_insides("\"loop: expected a pair, got\"\t(1)\t(1)", &public));
    assert!(shows_insides("\"car: expected a record of type %port, got\"\t(1)\t(1)", &public));
}
