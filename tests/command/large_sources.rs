//! Sources far larger or deeper than people write, through the whole pipeline.

use crate::{Project, assert_contains};

/// `z` is 1, but the compiler cannot know that.
#[track_caller]
fn check(body: &str, expected: &str) {
    let project = Project::new(&format!("(define z (length (command-line)))\n{body}"));
    for level in ["-O0", "-O2"] {
        project.output(&format!("leveret build {level} prog.scm"));
        assert_eq!(project.output("./prog"), expected);
        assert_eq!(project.output("LEVERET_GC_STRESS=1 ./prog"), expected);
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

/// A procedure of `z` that the compiler cannot see the call of.
fn in_procedure(body: &str) -> String {
    format!("(define (f z) {body}) (display ((vector-ref (vector #f f) z) z))")
}

#[test]
fn objects_live_across_thousands_of_calls() {
    let operands = numbered(1500, |n| format!("(make-list 2 (* z {n}))"));
    check(&in_procedure(&format!("(apply + (map cadr (list {operands})))")), "1124250");
}

#[test]
fn hundreds_of_assigned_variables() {
    let definitions = numbered(300, |n| format!("(define a{n} (list 0))"));
    let steps = numbered(300, |n| format!("(if (odd? (+ i {n})) (set! a{n} (cons i a{n})))"));
    let sum = numbered(300, |n| format!("(length a{n})"));
    let body = format!("{definitions} (do ((i 0 (+ i z))) ((= i 4)) {steps}) (+ {sum})");
    check(&in_procedure(&body), "900");
}

#[test]
fn a_loop_that_rotates_hundreds_of_variables() {
    let variables = numbered(200, |n| format!("(a{n} (list {n}) a{})", (n + 1) % 200));
    let body = format!("(do ({variables} (i 0 (+ i z))) ((= i 7) (list a0 a199)) (make-list 9))");
    check(&in_procedure(&body), "((7) (6))");
}

#[test]
fn closures_that_hand_hundreds_of_variables_inwards() {
    let bind = "(define bind (vector-ref (vector #f (lambda (x k) (k x))) z))";
    let nest = numbered(300, |n| format!("(bind (list {n}) (lambda (a{n} . rest)"));
    let uses = numbered(300, |n| format!("(bind a{n} (lambda (item) (+ (car item)"));
    let body = format!("{bind} {nest} {uses} 0 {}{}", ")))".repeat(300), "))".repeat(300));
    check(&in_procedure(&body), "44850");
}

#[test]
fn closures_that_hold_each_other_and_fill_several_allocations() {
    let values = numbered(60, |n| format!("(define c{n} (list z))"));
    let all = numbered(60, |n| format!("c{n}"));
    let member =
        |n| format!("(define (p{n} k) (if k (list {all}) (cons {n} p{})))", (n + 1) % 1100);
    let walk = "(do ((i 0 (+ i 1)) (step (p0 #f) ((cdr step) #f))) ((= i 2199) (car step)))";
    check(&in_procedure(&format!("{values} {} {walk}", numbered(1100, member))), "1099");
}

#[test]
fn a_thousand_states_that_jump_to_each_other() {
    let state = |n| format!("(define (s{} k) (if (< k 0) (s{n} k) (s{} (+ k z))))", n + 1, n + 2);
    let states = numbered(1000, state);
    check(
        &in_procedure(&format!("(define (s0 k) k) {states} (define (s1001 k) k) (s1 0)")),
        "1000",
    );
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
