;;; A handler receives the very object that was raised.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define token (vector 'low-ink))
(show (with-exception-handler (lambda (e) (if (eq? e token) 5 -5))
        (lambda () (* 3 (raise-continuable token)))))
(show (call/cc (lambda (out) (with-exception-handler out (lambda () (raise 17))))))
