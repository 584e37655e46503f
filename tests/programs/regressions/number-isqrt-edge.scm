;;; exact-integer-sqrt is exact just below the powers of two near the word size.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (root n) (call-with-values (lambda () (exact-integer-sqrt n)) list))
(for-each (lambda (bits) (show (root (- (expt 2 bits) 1)))) '(60 62 64))
