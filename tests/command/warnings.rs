//! Warnings about calls that must fail.

use crate::Project;
use insta::assert_snapshot;

fn warnings(source: &str) -> String {
    Project::new(source).errors("leveret check prog.scm", 0)
}

#[test]
fn wrong_numbers_of_arguments() {
    assert_snapshot!(warnings(
        "(define (area width height) (* width height))
(define pick (case-lambda ((a) a) ((a b c . more) b)))
(define size area)
(area 1)
(pick 1 2)
(size 1 2 3)
(cons 1)
(let next ((i 0))
  (next))"
    ));
}

#[test]
fn wrong_types() {
    assert_snapshot!(warnings(
        r#"(define-record-type point (make-point x) point? (x point-x))
(define (under-limit? n) (< n limit))
(define limit "10")
(car 5)
(+ 1 "a")
(length 'items)
(point-x '(1))
(vector-ref (list 1 2) 0)
(lambda (n) (string-length (+ n 1)))
(let* ((a #\a) (b a)) (- b))"#
    ));
}

#[test]
fn calls_of_what_is_no_procedure() {
    assert_snapshot!(warnings("(define primes (2 3 5))\n(define n 1)\n(display (n))"));
}

#[test]
fn calls_that_may_succeed_or_never_run_get_none() {
    let quiet = warnings(
        r#"(define assigned 5)
(define (f x) x)
(define (later) (set! assigned (list 1)) (set! f cons))
(list (car assigned) (f 1 2))

(define table #f)
(when table (car table))
(define size 5)
(if (pair? size) (car size) size)
(define (pairish x) (pair? x))
(let* ((n 5) (alias n) (safe (pairish alias))) (if safe (car n) 0))
(if #f (car 5))
(or 1 (car 5))

(define-syntax first-of (syntax-rules () ((_ x) (if (pairish x) (car x) x))))
(first-of 5)
(let ((car -)) (car 5))
(list (+ 1/2 1.5 1+2i) (quotient 4.0 2) (append '() 5) (list-copy 5) (list-tail 5 0) (force 5))
(car (if (read) 5 '(1)))
(car (call/cc (lambda (k) (k '(1)))))"#,
    );
    assert_eq!(quiet, "");
}

#[test]
fn every_command_and_level_gives_the_same() {
    let source = "(define (unused) (car 5))";
    let (project, expected) = (Project::new(source), warnings(source));
    assert!(expected.starts_with("warning: `car` expects a pair"), "{expected}");
    for command in ["build -O0", "build -O2", "run -O1"] {
        assert_eq!(project.errors(&format!("leveret {command} prog.scm"), 0), expected);
    }
}
