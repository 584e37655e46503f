//! `leveret test`.

use crate::{Project, assert_contains};

#[test]
fn expectations_that_hold() {
    let project = Project::new(
        "(define (noisy x) (display \"a;b\") (newline) x)\n\
         (noisy \"s\")\n; expect a;b\n; expected: not a test\n;; expect nor this\n;expect \"s\"\n\
         (values 1 2) ; expect 1; 2\n\
         #| ; expect 0 |# (define quiet 1)\n; expect\n\
         (noisy (car 1))\n; expect Error\n\
         (car (noisy 1))\n; expect a ; b ; Error: car: expected a pair, got 1\n\
         (if)\n; expect Error\n\
         (guard (e (#t 'caught)) (car 1))\n; expect caught\n\
         (exit)\n1\n; expect 2\n",
    );
    let summary = "7 passed, 0 failed, 1 not reached after the exit on line 18\n";
    assert_eq!(project.output("leveret test prog.scm"), summary);
}

#[test]
fn each_mismatch_is_shown_at_its_place() {
    let project = Project::new(
        "; expect 0\n(define (head x) (list (car x)))\n(+ 1 2)\n; expect 4\n(head 1)\n; expect (1)\n\
         (head '(1))\n; expect Error\n(absent)\n(define x 1) ; expect x\n'fine ; expect fine\n(exit 3)\n",
    );
    let outcome = project.run("leveret test prog.scm");
    assert_eq!(outcome.status, Some(1));
    insta::assert_snapshot!(outcome.errors + &outcome.output);
}

#[test]
fn the_dialect_comes_from_the_option_or_the_first_line() {
    let project = Project::new("'Case ; expect case");
    assert_contains(&project.errors("leveret test prog.scm", 1), "got `Case`");
    assert_eq!(project.output("leveret test --dialect r5rs prog.scm"), "1 passed, 0 failed\n");
    project.write("prog.scm", "#!scheme78\n(cdr '(a)) ; expect NIL\n(unbound) ; expect Error");
    assert_eq!(project.output("leveret test prog.scm"), "2 passed, 0 failed\n");
    assert_contains(
        &project.errors("leveret test --dialect r5rs prog.scm", 1),
        "says `#!scheme78`",
    );
}

#[test]
fn a_file_that_cannot_be_read_fails() {
    let project = Project::new("1 ; expect 1\n(car");
    assert_contains(&project.errors("leveret test prog.scm", 1), "never closed");
    assert_contains(&project.errors("leveret test absent.scm", 1), "cannot read absent.scm");
}
