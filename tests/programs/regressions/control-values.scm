;;; Multiple values pass through dynamic-wind and continuations.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (noise) 'ignored)
(define (gather thunk) (call-with-values thunk list))
(show (gather (lambda () (dynamic-wind noise (lambda () (values 1 2 3)) noise))))
(show (gather (lambda () (call/cc (lambda (k) (dynamic-wind noise (lambda () (k 4 5)) noise))))))
(show (gather (lambda () (call/cc (lambda (k) (k))))))
