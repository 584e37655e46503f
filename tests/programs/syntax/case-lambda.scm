;;; case-lambda picks the first clause that fits, in direct calls, unknown calls and apply.

(import (scheme base) (scheme case-lambda) (scheme write))

(define (show x) (write x) (newline))

(define describe
  (case-lambda
    (() 'none)
    ((a) (list 'one a))
    ((a b c) (list 'three a b c))
    ((a b c d e f g h i) (list 'nine a i))
    ((a b . rest) (list 'rest a b rest))
    ((a b) 'unreachable)))

(show (list (describe) (describe 1) (describe 1 2) (describe 1 2 3) (describe 1 2 3 4)))
(show (describe 1 2 3 4 5 6 7 8 9))
(do ((n 10 (- n 1)) (arguments '() (cons n arguments))) ((< n 0))
  (show (apply describe arguments)))
(show (map describe '(1 2) '(3 4) '(5 6)))
(show (call-with-values values describe))

;; Clauses that call each other.
(define range
  (case-lambda
    ((to) (range 0 to))
    ((from to) (range from to 1))
    ((from to step) (if (>= from to) '() (cons from (range (+ from step) to step))))))
(show (list (range 3) (range 2 5) (range 0 10 4)))

;; Clauses share the closure's variables, whichever each uses.
(define (make-cell value label)
  (case-lambda
    (() value)
    ((new) (set! value new))
    (anything (cons label anything))))
(let ((a (make-cell 1 'a)) (b (make-cell 2 'b)))
  (a 10)
  (show (list (a) (b) (b 1 2))))

(define one-or-three (case-lambda ((a) 1) ((a b c) 3)))
(show (map (lambda (arguments) (guard (e (#t 'refused)) (apply one-or-three arguments)))
           '(() (a) (a b) (a b c) (a b c d))))
(show ((case-lambda ((a) 'one) ((a b) (define sum (+ a b)) sum)) 1 2))
