//! What goes wrong with procedural macros.

use crate::Project;

#[test]
fn errors_in_transformers() {
    let project = Project::new(
        "(define (second-of x) (+ 1 (cadr x)))
(define-macro (second form) (second-of form))
(second (1))
(second)
(define-macro (procedure) car)
(procedure)
(define (outer limit)
  (define-macro (inner) limit)
  (inner))
(define-macro five 5)
(five)
(define-macro (passing form) `(begin ,form))
(passing
 (if))
(define-macro (never-used) (let))
(define-macro (leave) (exit 0))
(leave)
",
    );
    insta::assert_snapshot!(project.errors("leveret check prog.scm", 1));
}

#[test]
fn a_transformer_that_never_stops_expanding() {
    let project = Project::new("(define-macro (again) '(list (again)))\n(again)\n");
    crate::assert_contains(&project.errors("leveret check prog.scm", 1), "expansion of `again`");
}

#[test]
fn only_a_program_that_reaches_eval_carries_the_expander() {
    let carries_expander = |source| {
        let project = Project::new(source);
        project.output("leveret build -O0 prog.scm");
        project.read("prog").windows(15).any(|bytes| bytes == b"is never closed")
    };
    assert!(!carries_expander("(define (unused) (eval 1)) (define-macro (one) 1) (display (one))"));
    assert!(carries_expander("(display (eval 1))"));
}
