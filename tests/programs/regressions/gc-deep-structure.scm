;;; The collector keeps a structure nested very deeply through its cars.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (onion n) (do ((i 0 (+ i 1)) (x '() (cons x (vector i)))) ((= i n) x)))
(define (churn) (do ((i 0 (+ i 1)) (v #f (make-vector 100 i))) ((= i 50000) (vector-ref v 0))))
(define (peel x) (do ((x x (car x)) (n 0 (+ n (vector-ref (cdr x) 0)))) ((null? x) n)))
(define kept (onion 200000))
(show (churn))
(show (peel kept))
(set! kept #f)
(show (churn))
