//! Errors in the source, as the command shows them. The reader and the expander test their own kinds.

use crate::{Project, assert_contains};
use insta::assert_snapshot;
use serde_json::{Value, json};
use std::fs::File;
use std::io::Read;
use std::os::fd::{FromRawFd, OwnedFd};
use std::ptr::{null, null_mut};

fn errors(source: &str) -> String {
    Project::new(source).errors("leveret check prog.scm", 1)
}

#[test]
fn near_names_and_missing_imports() {
    assert_snapshot!(
        errors("(import (scheme base) (scheme writ))\n(define (f items) items)")
            + &errors(
                "(import (scheme base))\n(define (f items) (lenght items))\n(display (f itmes))"
            )
    );
}

#[test]
fn an_unclosed_parenthesis() {
    assert_snapshot!(errors(
        "(define (f x)\n  (if (null? x)\n      0\n      1)\n\n(define (g y) y)\n"
    ));
}

#[test]
fn an_error_inside_a_macro() {
    assert_snapshot!(errors(
        "(define-syntax bind\n  (syntax-rules ()\n    ((_ name) (let ((name)) name))))\n(bind x)"
    ));
}

#[test]
fn other_dialects() {
    let sources = [
        "#lang racket\n(displayln 1)",
        "(import (scheme base))\n(DEFINE (F X) X)",
        "(import (scheme base))\n(defun f (x) x)",
        "(import (scheme base))\n(require racket/list)",
        "(import (scheme base))\n(use-modules (ice-9 match))",
    ];
    assert_snapshot!(sources.map(errors).concat());
}

#[test]
fn check_writes_nothing_and_needs_no_linker() {
    let project = Project::new("(display 1)");
    assert_eq!(project.output("leveret check prog.scm --linker false"), "");
    assert_eq!(project.files(), ["prog.scm"]);
}

fn json_lines(source: &str, status: i32) -> Vec<Value> {
    let outcome = Project::new(source).run("leveret check prog.scm --message-format json");
    assert_eq!((outcome.status, outcome.errors.as_str()), (Some(status), ""));
    outcome.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn json_has_an_object_for_each_diagnostic() {
    let mut errors = json_lines("(import (scheme base))\n(list \"λ\" lenght)\n(if)", 1);
    assert_contains(errors[0]["rendered"].take().as_str().unwrap(), "prog.scm:2:11");
    let expected = json!({
        "severity": "error", "message": "`lenght` is not defined", "file": "prog.scm",
        "line": 2, "column": 11, "end_line": 2, "end_column": 17,
        "labels": [], "hints": ["did you mean `length`?"], "rendered": null,
    });
    assert_eq!((&errors[0], errors.len()), (&expected, 2));

    let warnings = json_lines("(define (f)\n 1)\n(f 2)", 0);
    let label = json!({
        "message": "defined here", "file": "prog.scm",
        "line": 1, "column": 1, "end_line": 2, "end_column": 4,
    });
    assert_eq!(
        (&warnings[0]["severity"], &warnings[0]["labels"]),
        (&json!("warning"), &json!([label]))
    );
}

/// What a terminal is sent as the command's standard error.
fn on_a_terminal(project: &Project, line: &str) -> String {
    let (mut near, mut far) = (0, 0);
    // SAFETY: the last three arguments may be null, and on success both descriptors are new.
    let (mut near, far) = unsafe {
        assert_eq!(libc::openpty(&mut near, &mut far, null_mut(), null(), null()), 0);
        (File::from_raw_fd(near), OwnedFd::from_raw_fd(far))
    };
    project.command(&format!("{line}; printf '\\0' >&2")).stderr(far).status().unwrap();
    let (mut shown, mut byte) = (Vec::new(), [0]);
    while near.read_exact(&mut byte).is_ok() && byte != [0] {
        shown.extend(byte);
    }
    String::from_utf8(shown).unwrap()
}

#[test]
fn only_a_terminal_gets_colour() {
    let project = Project::new("(if)");
    for (variables, coloured) in
        [("TERM=xterm NO_COLOR=", true), ("TERM=xterm NO_COLOR=1", false), ("TERM=dumb", false)]
    {
        let shown = on_a_terminal(&project, &format!("{variables} leveret check prog.scm"));
        assert_contains(&shown, "prog.scm:1:1");
        assert_eq!(shown.contains("\x1b["), coloured, "with {variables}");
    }
    assert!(!project.errors("TERM=xterm leveret check prog.scm", 1).contains('\x1b'));
}
