;;; equal? ends on circular data, and compares what it unfolds to.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (knot) (let ((p (cons 0 0))) (set-car! p p) (set-cdr! p p) p))
(define (ring . xs) (let ((l (list-copy xs))) (set-cdr! (list-tail l (- (length l) 1)) l) l))
(show (equal? (knot) (knot)))
(show (list (equal? (ring 1 2) (ring 1 2 1 2)) (equal? (ring 1 2) (ring 1 2 1))))
