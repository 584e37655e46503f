;;; if, cond, case, and, or, when and unless: their values, and what each leaves unevaluated.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

;; Shows the value of an expression, and then the values that it passed to `note`.
(define notes '())
(define (note x) (set! notes (cons x notes)) x)
(define (show-noted x)
  (show (list x (reverse notes)))
  (set! notes '()))

;; Only #f is false.
(show (map (lambda (x) (if x 'yes 'no)) (list #f #t 0 0.0 '() "" #\x0 (vector) car)))

(show (list (and) (or) (and 1) (or 1) (and 1 2 3) (or #f #f)))
(show-noted (and (note 1) (note #f) (note 3)))
(show-noted (or (note #f) (note 2) (note 3)))
(show-noted (if (or (and (note 1) (note #f)) (not (note 2))) (note 'yes) (note 'no)))
(show-noted (when (note 1) (note 2) (note 3)))
(show-noted (unless (note #f) (note 2) (note 3)))
(show-noted (begin (when (note #f) (note 2)) (unless (note 3) (note 4)) 'done))

(show-noted (cond ((note #f) 1) ((note 2)) (else 3)))
(show-noted (cond ((note #f) => (note 'never)) ((note 5) => -) (else 3)))
(show-noted (cond ((note #f)) (else (note 1) (note 2))))

(define (classify x)
  (case x
    ((0 1 2 3) 'small)
    ((-1 1152921504606846975) 'edge)
    ((1152921504606846976 100000000000000000000) 'big)
    ((1.5 1e30) 'float)
    ((1/2) 'ratio)
    ((#\a #\b) => char->integer)
    ((a else) => list)
    ((() #t #f) 'constant)
    (() 'never)
    (else => vector)))

(for-each (lambda (x) (show (classify x)))
          (list 0 3 4 -1 (- (expt 2 60) 1) (expt 2 60) (expt 10 20) (/ 3.0 2) 1e30 1.0 (/ 2 4)
                #\a #\c 'a 'else '() #f (string #\a) (list 1)))

;; The key is evaluated once, and compared by identity.
(show-noted (case (note 3) ((1) 'one) ((2) 'two) ((3) (note 'x) 'three)))
(show (case (list 1) (((1)) 'equal) (else 'different)))
