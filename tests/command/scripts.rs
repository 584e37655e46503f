//! Source files that start with `#!` and are run by the system.

use crate::{LEVERET, Project, assert_contains};

/// Copied by another process: a file that one of this process's threads has open cannot be run.
fn script(first_line: &str, body: &str) -> Project {
    let project = Project::new(&format!("#!{first_line}\n{body}"));
    project.output("cp prog.scm script && chmod +x script");
    project
}

#[test]
fn a_script_gets_all_of_its_arguments() {
    for first_line in [
        "/usr/bin/env -S leveret run".into(),
        "/usr/bin/env -S leveret run -O0".into(),
        "/usr/bin/env leveret".into(),
        format!("{LEVERET} run -O1 -D feature"),
    ] {
        let project = script(&first_line, "(write (command-line))");
        assert_eq!(
            project.output("./script --help -O9 plain -- -o"),
            r#"("./script" "--help" "-O9" "plain" "--" "-o")"#,
        );
    }
}

#[test]
fn a_script_can_also_be_given_to_the_commands() {
    let project = script("/usr/bin/env leveret", "(write (cdr (command-line)))");
    assert_eq!(project.output("./script"), "()");
    assert_eq!(project.output("leveret run script -- -x"), r#"("-x")"#);
    assert_eq!(project.output("leveret run prog.scm -O0 y"), r#"("y")"#);
    assert_eq!(project.output("leveret build script -O0 -o built && ./built -z"), r#"("-z")"#);
}

#[test]
fn the_first_line_counts_in_errors() {
    let project = script("/usr/bin/env leveret", "(raise 'stop)");
    assert_contains(&project.errors("./script", 70), "at ./script:2:1");
}
