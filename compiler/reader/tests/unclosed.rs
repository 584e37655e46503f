//! Where a missing closer is said to be. Each `^` marks that place, and is taken out of the text.

use leveret_reader::{Arena, Settings, Store, read};
use leveret_source::SourceMap;

#[track_caller]
fn check(marked: &str) {
    let (mut sources, arena) = (SourceMap::default(), Arena::new());
    let file = sources.add("test.scm", marked.replace('^', "").as_bytes());
    let errors =
        read(sources.file(file), Settings::default(), &mut Store::new(&arena)).unwrap_err();
    let label = errors[0].labels.first().map(|label| label.span.start as usize);
    assert_eq!(label, marked.find('^'), "{}", errors[0].render(&sources, false));
}

#[test]
fn inside_a_library() {
    check("(define-library (a)\n  (begin\n    (define (f x)\n      (g x)\n\n    ^(define y 1)))");
    check("(define-library (a)\n  (export f g\n  ^(import (b))\n  (begin 1))");
    check(
        "(define-library (a)\n(export f)\n(begin\n(define (f)\n  1)\n(define (g)\n  1\n^(define h 2)))",
    );
}

#[test]
fn inside_any_indented_form() {
    check("(define (f)\n  (let ((a (g 1)\n        ^(b 2))\n    a))\n(define b 1)");
    check("(define (f)\n  (let ((a 1)\n        (b 2)\n    ^a))");
    check("(cond-expand\n (leveret\n  (define a 1)\n ^(else))");
    check("(begin\n\t(when a\n\t\tb\n        ^c)");
    check("(let ([a 1]\n      [b 2]\n  ^a)");
    check("(define (f x\n  ^(g x))");
    check("(define (f x)\n  (let ((a 1)\n    ^a))\n(define b 1)");
    check("(define (f x\n  ^(g x))\n(define b 1)");
}

#[test]
fn other_layouts_are_not_blamed() {
    check("(define (f)\n  (call/cc (lambda (k)\n    (k 1)))\n^(define g 1)");
    check("(define data '(\n1 2\n3 4)\n^(define g 1)");
    check("(define (f)\n  (g\n  1)\n  (h \"a\"\n\"b\")\n^(define g 1)");
    check("(define (f)\n  (g 1)\n  '(a b)");
}
