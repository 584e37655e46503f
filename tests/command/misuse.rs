//! Calls every procedure that a bundled library exports with wrong types, wrong counts and edge
//! indices. Each call must return, or raise an error that shows nothing of the library's insides.
//! `misuse/explorer.sld` chooses the calls.

use crate::Project;
use crate::exports::{bundled_libraries, declared_exports};
use std::collections::BTreeSet;

/// The first two end the program, whatever they are given. The last would keep a sample, and have it
/// make the specimens of test runners.
const LEFT_OUT: [&str; 3] = ["exit", "emergency-exit", "test-runner-factory"];

/// These wait for as many seconds as they are told to.
const WAITING: [&str; 4] = ["thread-sleep!", "thread-join!", "mutex-lock!", "mutex-unlock!"];

const EXPLORE: &str =
    "ulimit -t 10; ulimit -v 2000000; LEVERET_MAX_HEAP=2M LEVERET_MAX_STACK=256K timeout 40 ./prog";

#[derive(Clone)]
struct Export {
    library: String,
    name: String,
}

/// One line for each export, after two lines of heading.
fn program(libraries: &[String], exports: &[Export]) -> String {
    let prefix = |library: &str| library.trim_matches(['(', ')']).replace(' ', "/") + ":";
    let imports = libraries.iter().map(|library| format!("(prefix {library} {})", prefix(library)));
    let names = exports.iter().map(|it| format!("|{}{}|\n", prefix(&it.library), it.name));
    format!(
        "(import (only (scheme base) vector) (explorer) {})\n(main (vector\n{}))",
        String::from_iter(imports),
        String::from_iter(names)
    )
}

fn compile(project: &Project, action: &str, source: String) -> crate::Outcome {
    project.write("prog.scm", source);
    let helpers = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command/misuse");
    project.run(&format!("leveret {action} -I '{helpers}' prog.scm"))
}

/// The exports that are not syntax, which is an error when it is used as a variable.
fn variables(project: &Project, libraries: &[String]) -> Vec<Export> {
    let named = |library: &String| {
        let names = declared_exports(library);
        assert!(!names.is_empty(), "no exports were found in {library}");
        Vec::from_iter(names.into_iter().map(|name| Export { library: library.clone(), name }))
    };
    let mut exports: Vec<Export> = libraries.iter().flat_map(named).collect();
    loop {
        let checked = compile(project, "check --message-format json", program(libraries, &exports));
        if checked.status == Some(0) {
            return exports;
        }
        for report in checked.output.lines().rev() {
            let report: serde_json::Value = serde_json::from_str(report).unwrap();
            assert!(report["message"].as_str().unwrap().contains("is syntax"), "{report}");
            exports.remove(report["line"].as_u64().unwrap() as usize - 3);
        }
    }
}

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
    blamed.is_some_and(|name| !public.contains(name))
        || shown.split('%').skip(1).any(|rest| rest.starts_with(char::is_alphabetic))
        || shown.contains("#<undefined>")
}

#[test]
fn every_export_meets_wrong_calls_with_errors() {
    let project = Project::new("");
    let libraries = bundled_libraries();
    let mut public = BTreeSet::from(["parameter-object".to_owned()]);
    public.extend(libraries.iter().flat_map(|library| declared_exports(library)));
    let mut exports = variables(&project, &libraries);
    exports.retain(|export| !LEFT_OUT.contains(&export.name.as_str()));
    // Constructors go first, so that the rest have objects of their types to work on.
    exports.sort_by_key(|export| !export.name.starts_with("make-"));
    let built = compile(&project, "build", program(&libraries, &exports));
    assert_eq!(built.status, Some(0), "{}", built.errors);

    let procedures: Vec<usize> =
        project.output("./prog").lines().map(|index| index.parse().unwrap()).collect();
    let mut problems = BTreeSet::new();
    let mut stuck = procedures.clone();
    // Those that never returned may have lacked an object that a later one made.
    for _ in 0..2 {
        stuck.retain(|&index| {
            let export = &exports[index];
            let option = if WAITING.contains(&export.name.as_str()) { "impatient" } else { "" };
            let findings = explore(&project, &format!("{index} {option}"), &public);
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
