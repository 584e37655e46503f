//! What a new user types first: the README's own command lines, and the examples with no input.

use crate::{Project, assert_contains};

const README: &str = include_str!("../../README.md");
const BUILD_AND_RUN: &str = "cargo run --release --";

fn command_lines() -> Vec<&'static str> {
    let blocks = README.split("```sh\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    blocks.flat_map(str::lines).collect()
}

fn with_examples() -> Project {
    let project = Project::new("");
    project.output(&format!("cp -R '{}/examples' .", env!("CARGO_MANIFEST_DIR")));
    project
}

/// The first line that a command shows while its input is open and empty, and then how it ends.
fn with_silent_input(command: &str) -> String {
    format!(
        "rm -f silence && mkfifo silence && {{ {command} 2>&1; echo \"status $?\"; }} < silence | \
         {{ exec 3> silence; read -r first; echo \"$first\"; exec 3>&-; tail -n 1; }}"
    )
}

#[test]
fn the_first_command_prints_its_result_without_input() {
    let arguments = command_lines()[0].strip_prefix(BUILD_AND_RUN).unwrap();
    let example = arguments.split_whitespace().find_map(|word| word.strip_suffix(".scm")).unwrap();
    let expected = format!("{}/tests/{example}.out", env!("CARGO_MANIFEST_DIR"));
    // This input never ends, since the program itself holds it open for writing.
    let line = format!("mkfifo silence && exec <> silence && leveret{arguments}");
    assert_eq!(with_examples().output(&line), std::fs::read_to_string(expected).unwrap());
}

#[test]
fn every_command_does_what_its_comment_says() {
    let project = with_examples();
    for line in command_lines() {
        // The one is running now, and `tests/cross/scripts/readme.sh` runs the other.
        if line.starts_with("cargo test --workspace ") || line.contains(" --target ") {
            continue;
        }
        let line = line.replace(BUILD_AND_RUN, "leveret");
        assert!(line.starts_with("leveret"), "this test cannot run `{line}`");
        let output = project.output(&line);
        if let Some((_, files)) = line.split_once("# writes ") {
            files.split(" and ").for_each(|file| assert!(project.path(file).is_file(), "{file}"));
        } else if line.starts_with("leveret test") {
            assert_contains(&output, " passed, 0 failed");
        } else if line.starts_with("leveret run") {
            assert_ne!(output, "", "from {line}");
        }
    }
}

#[test]
fn no_example_waits_silently_or_fails_without_input() {
    let project = with_examples();
    for example in project.output("ls examples/*.scm").lines() {
        project.output(&format!("leveret build -O0 {example} -o example"));
        assert_ne!(project.output("./example"), "", "from {example}");
        let shown = project.output(&with_silent_input("./example"));
        assert!(shown.ends_with("\nstatus 0\n"), "{example} showed {shown:?}");
    }
}
