;;; Procedures and keywords can be imported under other names.

(import (scheme base) (scheme write)
        (rename (only (scheme base) vector-ref car) (vector-ref slot) (car head))
        (prefix (only (scheme base) let when + cond else) s:))

(define (show x) (write x) (newline))

(show (slot (vector 'a 'b) 1))
(show (map head '((1) (2))))
(show (s:let ((n 4)) (s:when #t (s:cond (#f 0) (s:else (s:+ n n))))))
