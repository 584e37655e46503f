;;; The corners of syntax-rules patterns and templates.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

;; Patterns after an ellipsis, and a dotted tail.
(define-syntax ends
  (syntax-rules ()
    ((_ (first middle ... next-to-last last . tail)) '(first (middle ...) next-to-last last tail))
    ((_ other) 'too-short)))
(show (ends (1 2 3)))
(show (ends (1 2 3 4 5 . 6)))
(show (ends (1 2)))

(define-syntax tail-of (syntax-rules () ((_ (x ... . tail)) '((x ...) tail))))
(show (list (tail-of ()) (tail-of 5) (tail-of (1 2)) (tail-of (1 . 2))))

(define-syntax shape
  (syntax-rules ()
    ((_ 1) 'one)
    ((_ 1.0) 'inexact-one)
    ((_ "s") 'string)
    ((_ #\c) 'character)
    ((_ #f) 'false)
    ((_ ()) 'empty)
    ((_ #()) 'empty-vector)
    ((_ #(a b ... c)) '#(c b ... a))
    ((_ (_ _)) 'two)
    ((_ _) 'other)
    ((_ . rest) 'many)))
(show (list (shape 1) (shape 1.0) (shape "s") (shape #\c) (shape #f) (shape ()) (shape #())))
(show (list (shape #(1 2 3 4)) (shape #(1)) (shape (a b)) (shape (a . b)) (shape) (shape 1 2)))

;; Nested ellipses: kept, flattened, and mixed with shallower variables.
(define-syntax nest
  (syntax-rules ()
    ((_ tag (key value ...) ...)
     '((key ...) (value ... ...) ((tag value) ... ...) ((value ... key) ...)))))
(show (nest t (a 1 2) (b) (c 3)))
(show (nest t))

(define-syntax flatten-three (syntax-rules () ((_ ((x ...) ...) ...) '(x ... ... ...))))
(show (flatten-three ((1 2) (3)) () (() (4))))

(define-syntax zip (syntax-rules () ((_ (a ...) (b ...)) '((a . b) ... . end))))
(show (list (zip (1 2) (x y)) (zip () ())))

;; An element that fails under an ellipsis fails the rule.
(define-syntax all-pairs?
  (syntax-rules (is)
    ((_ (a is b) ...) #t)
    ((_ x ...) #f)))
(show (list (all-pairs?) (all-pairs? (1 is 2) (3 is 4)) (all-pairs? (1 is 2) (3 was 4))))

;; Escaped ellipses.
(define-syntax dots (syntax-rules () ((_ x) '((... ...) (... (x ...))))))
(show (dots 1))

(define-syntax define-prefixer
  (syntax-rules ()
    ((_ name prefix ...)
     (define-syntax name (syntax-rules () ((_ x (... ...)) (list prefix ... x (... ...))))))))
(define-prefixer after-two 1 2)
(show (after-two 3 4))

(define-syntax backwards
  (syntax-rules etc ()
    ((_ (a b) etc) '((b a) etc ...))))
(show (backwards (1 2) (3 4)))

;; The keyword's own place in a pattern binds nothing.
(define-syntax ignores-head (syntax-rules () ((list x) (list x x))))
(show (ignores-head 1))

;; Macros that take macros as continuations.
(define-syntax reverse-then
  (syntax-rules ()
    ((_ (k argument ...) () done) (k argument ... done))
    ((_ k (x . rest) done) (reverse-then k rest (x . done)))))
(show (reverse-then (quote) (1 2 3 4) ()))
(show (reverse-then (begin) (1 10 -) ()))

;; syntax-error matters only in the rule that is chosen.
(define-syntax one-only
  (syntax-rules ()
    ((_ x) x)
    ((_ x ...) (syntax-error "expected one operand" x ...))))
(show (one-only 'fine))
