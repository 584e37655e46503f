;;; Procedures specialised to one kind of number, and then given the others.

(import (scheme base) (scheme write) (scheme read))

(define (show x) (write x) (newline))

;; The compiler sees nothing of what is read.
(define (opaque text) (read (open-input-string text)))

(define (count-down n total) (if (< n 1) total (count-down (- n 1) (+ total n))))
(show (map (lambda (n) (count-down n 0)) (opaque "(4 2.5 7/2)")))

(define (damp x steps) (if (= steps 0) x (damp (* x 0.5) (- steps 1))))
(show (map (lambda (x) (damp x 2)) (opaque "(8.0 8 1/2 4+8i 4e300)")))

;; The guess fails in the middle of a loop, with work done before it and after it.
(define (products items)
  (let loop ((items items) (product 1) (seen '()))
    (if (null? items)
        (reverse seen)
        (let ((next (* product (car items))))
          (loop (cdr items) next (cons next seen))))))
(show (products (opaque "(3 1073741824 1073741824 -1 1/3 0.5)")))

;; It fails between two recursive calls.
(define (doubling depth leaf)
  (if (= depth 0) leaf (+ (doubling (- depth 1) leaf) (doubling (- depth 1) leaf))))
(show (map (lambda (leaf) (doubling 4 leaf)) (opaque "(1 288230376151711744 0.25)")))

;; A guard before a loop is no check: the loop may not run.
(define (add-to-all! v n amount)
  (do ((i 0 (+ i 1))) ((>= i n) v)
    (vector-set! v i (+ (vector-ref v i) amount))))
(show (list (add-to-all! (opaque "none") 0 (opaque "nothing")) (add-to-all! (vector 1 2.) 2 (opaque "1"))))
(show (guard (e ((error-object? e) (error-object-irritants e)))
        (add-to-all! (vector 1 'two) 2 (opaque "1"))))

(define (divisions n d) (list (/ n d) (/ n 2) (/ n 7) (quotient n 7) (remainder n 7) (modulo n 7)))
(for-each (lambda (pair) (show (divisions (car pair) (cdr pair))))
          (opaque "((14 . 7) (-14 . -7) (-15 . 4) (0 . 3) (-1152921504606846976 . -1))"))
