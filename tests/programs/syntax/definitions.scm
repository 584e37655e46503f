;;; Definitions in bodies and at the top level: order, forward references and splicing.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (early) (late))
(show 'between)
(define (late) 'late)
(show (early))

;; A second definition at the top level assigns.
(define version 1)
(define (current-version) version)
(show (current-version))
(define version (+ version 1))
(show (current-version))

(define (greet) 'hello)
(define (greet-twice) (list (greet) (greet)))
(show (greet-twice))
(set! greet (lambda () 'goodbye))
(show (greet-twice))

(define (in-order n)
  (define log '())
  (define (note! x) (set! log (cons x log)) x)
  (define a (note! n))
  (define (sum) (+ a b c))
  (define b (note! (* a 2)))
  (define unused (note! 'unused))
  (begin (begin (define c (note! (* b 2)))))
  (define-values (low high) (floor/ (sum) 4))
  (list low high (reverse log)))
(show (in-order 3))

;; A definition covers its whole body, and hides a parameter of the same name.
(define (hides x)
  (define (get) x)
  (define x 'defined)
  (get))
(show (hides 'parameter))

(define-syntax define-both
  (syntax-rules ()
    ((_ a b value) (begin (define a value) (define b (list a a))))))

(define-both one pair-of-ones 1)
(show (list one pair-of-ones))

(define (with-macros n)
  (define-both a b n)
  (define-syntax call-helper (syntax-rules () ((_) (helper b))))
  (define (use) (call-helper))
  (define (helper items) (apply + items))
  (use))
(show (with-macros 21))

;; Each call has variables of its own.
(define (make-counter)
  (define count 0)
  (define (next!) (set! count (+ count 1)) count)
  next!)
(let ((a (make-counter)) (b (make-counter)))
  (a)
  (a)
  (show (list (a) (b))))

;; Procedures that close over each other and over a value computed between them.
(define (make-ring n)
  (define (first) (cons n second))
  (define doubled (* n 2))
  (define (second) (cons doubled first))
  first)
(let* ((first (make-ring 4)) (second (cdr (first))))
  (show (list (car (first)) (car (second)) (eq? (cdr (second)) first))))
