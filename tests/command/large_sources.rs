//! Sources far larger or deeper than people write, through the whole pipeline.

use crate::{Project, assert_contains};

/// `z` is 1, but the compiler cannot know that.
#[track_caller]
fn check(body: &str, expected: &str) {
    let project = Project::new(&format!("(define z (length (command-line)))\n{body}"));
    for level in ["-O0", "-O2"] {
        assert_eq!(project.output(&format!("leveret run {level} prog.scm")), expected);
    }
}

fn numbered(count: usize, form: impl Fn(usize) -> String) -> String {
    (0..count).map(form).collect::<Vec<_>>().join("\n")
}

fn nested(opening: &str, depth: usize, middle: &str) -> String {
    format!("(display {}{middle}{})", opening.repeat(depth), ")".repeat(depth))
}

#[test]
fn nesting_up_to_the_limit() {
    check(&nested("(let ((z (+ z 1))) ", 9990, "z"), "9991");
}

#[test]
fn loops_nested_a_thousand_deep() {
    check(&nested("(do ((i 0 (+ i 1))) ((= i z) i) ", 1000, "(display 0)"), "01");
}

#[test]
fn nesting_past_the_limit() {
    let project = Project::new(&nested("(list ", 10_001, "1"));
    assert_contains(&project.errors("leveret build prog.scm", 1), "prog.scm:1:");
}

#[test]
fn a_macro_that_never_ends() {
    let project = Project::new("(define-syntax m (syntax-rules () ((_ x) (list (m (x))))))\n(m 1)");
    assert_contains(&project.errors("leveret build prog.scm", 1), "the expansion of `m`");
}

#[test]
fn thousands_of_clauses() {
    let clauses = numbered(3000, |n| format!("((= x {n}) {})", 2 * n));
    check(&format!("(define (f x) (cond {clauses})) (display (f (+ z 2990)))"), "5982");
}

#[test]
fn thousands_of_top_level_forms() {
    let forms = numbered(3000, |n| format!("(define v{} (+ v{n} z))", n + 1));
    check(&format!("(define v0 0) {forms} (display v3000)"), "3000");
}

#[test]
fn thousands_of_values_live_at_once() {
    let operands = numbered(2000, |n| format!("(* z {n})"));
    check(&format!("(display (+ {operands}))"), "1999000");
}

#[test]
fn a_huge_literal() {
    let elements = numbered(50_000, |n| format!("({n} \"text\" {n}.5)"));
    check(&format!("(write (list-ref '({elements}) (* z 49999)))"), "(49999 \"text\" 49999.5)");
}

#[test]
fn a_thousand_loops_in_a_row() {
    let loops = "(let loop ((i 0)) (if (< i z) (loop (+ i 1)) ".repeat(1000);
    check(&format!("(display {loops}i{})", "))".repeat(1000)), "1");
}

#[test]
fn thousands_of_alternatives() {
    let operands = numbered(5000, |n| format!("(and (= z {}) {n})", 5000 - n));
    check(&format!("(display (or {operands}))"), "4999");
}
