;;; Recursion deeper than a C stack allows builds and sums a list.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (countdown n) (if (zero? n) '() (cons n (countdown (- n 1)))))
(define (add-up l) (if (null? l) 0 (+ (car l) (add-up (cdr l)))))
(show (add-up (countdown 200000)))
