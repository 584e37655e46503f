//! The commands, their options and their statuses.

use crate::{LEVELS, Project, assert_contains};

const GREETING: &str = "(define (greet name) (display name)) (for-each greet (list \"hello\"))";

#[test]
fn a_wrong_command_line_gets_the_nearest_spelling() {
    let project = Project::new(GREETING);
    for (line, expected) in [
        ("leveret biuld prog.scm", "'build'"),
        ("leveret build prog.scm --timing", "'--timings'"),
        ("leveret build prog.scm --emit cpss", "'cps'"),
        ("leveret check prog.scm --message-format jsn", "'json'"),
        ("leveret build prog.scm -O3", "0..=2"),
        ("leveret build", "Usage: leveret build"),
    ] {
        assert_contains(&project.errors(line, 2), expected);
    }
    assert_eq!(project.files(), ["prog.scm"]);
}

#[test]
fn the_executable_is_named_after_the_source() {
    let project = Project::new(GREETING);
    assert_eq!(project.output("leveret build prog.scm && ./prog"), "hello");
    assert_eq!(project.output("leveret build prog.scm -o other && ./other"), "hello");
    assert_eq!(project.files(), ["other", "prog", "prog.scm"]);
}

#[test]
fn a_failed_build_leaves_the_earlier_output() {
    let project = Project::new(GREETING);
    project.write("prog", "earlier");
    assert_contains(&project.errors("leveret build prog.scm --linker false", 1), "linker `false`");
    assert_contains(&project.errors("leveret build prog.scm --linker ./none", 1), "--linker");
    project.write("prog.scm", "(display 1");
    assert_contains(&project.errors("leveret build prog.scm", 1), "prog.scm:1:1");
    assert_eq!(project.read("prog"), b"earlier");
    assert_eq!(project.files(), ["prog", "prog.scm"]);
}

#[test]
fn files_that_cannot_be_used_are_named() {
    let project = Project::new(GREETING);
    for (line, expected) in [
        ("leveret run absent.scm", "cannot read absent.scm"),
        ("leveret check .", "cannot read ."),
        ("leveret build prog.scm -o absent/prog", "cannot write absent/prog"),
        ("leveret build prog.scm -o /dev/full", "cannot write /dev/full"),
        ("leveret build prog.scm --emit cps > /dev/full", "cannot write the output"),
        ("leveret build prog.scm -o ./prog.scm", "would replace the source"),
    ] {
        assert_contains(&project.errors(line, 1), expected);
    }
    assert_eq!(project.read("prog.scm"), GREETING.as_bytes());
}

#[test]
fn each_stage_can_be_written_as_text() {
    let project = Project::new(GREETING);
    for (kind, expected) in
        [("expanded", "lambda"), ("cps", "function greet"), ("clif", "block0"), ("asm", "%rbp")]
    {
        let text = project.output(&format!("leveret build -O0 prog.scm --emit {kind}"));
        assert_contains(&text, expected);
        assert_contains(&text, "greet");
        project.output(&format!("leveret build -O0 prog.scm --emit {kind} -o text"));
        assert_eq!(project.read("text"), text.as_bytes());
    }
    assert_eq!(project.files(), ["prog.scm", "text"]);
}

#[test]
fn an_object_is_named_after_the_source() {
    let project = Project::new(GREETING);
    project.output("leveret build prog.scm --emit obj");
    let object = project.read("prog.o");
    let relocatable = 1;
    assert_eq!((&object[..4], object[16]), (&b"\x7fELF"[..], relocatable));
}

#[test]
fn timings_name_the_passes() {
    let report = Project::new(GREETING).errors("leveret build prog.scm --timings", 0);
    for pass in ["read and expand", "simplify", "cranelift", "link", "total"] {
        assert_contains(&report, &format!(" ms  {pass}\n"));
    }
}

#[test]
fn run_passes_on_arguments_input_and_status() {
    let project = Project::new("(write (command-line)) (write (read-line)) (exit 42)");
    let outcome = project.run("echo typed | leveret run prog.scm -O1 a -- -O0 'b c' --");
    assert_eq!(outcome.output, r#"("prog.scm" "a" "-O0" "b c" "--")"typed""#);
    assert_eq!((outcome.status, outcome.errors.as_str()), (Some(42), ""));
    assert_eq!(project.files(), ["prog.scm"]);
}

#[test]
fn libraries_and_features_come_from_options() {
    let project = Project::new(
        "(import (scheme base) (scheme write) (answer))
         (display (cond-expand (loud answer) (else 0)))",
    );
    project.output("mkdir lib");
    let library = "(define-library (answer) (import (scheme base)) (export answer) (begin (define answer 42)))";
    project.write("lib/answer.sld", library);
    assert_eq!(project.output("leveret run prog.scm -I lib -D loud"), "42");
    assert_eq!(project.output("leveret run prog.scm -I lib"), "0");
    assert_contains(&project.errors("leveret run prog.scm", 1), "(answer)");
}

#[test]
fn two_builds_give_the_same_bytes() {
    let project = Project::new(include_str!("../../examples/sudoku.scm"));
    for options in LEVELS.into_iter().chain(["-g"]) {
        project.output(&format!("RAYON_NUM_THREADS=1 leveret build {options} prog.scm -o first"));
        project.output(&format!("RAYON_NUM_THREADS=5 leveret build {options} prog.scm -o second"));
        assert!(project.read("first") == project.read("second"), "they differ with {options}");
    }
}
