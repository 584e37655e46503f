;;; apply passes thousands of arguments.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (count-rest a b . rest) (length rest))
(show (apply + (make-list 300 2)))
(show (apply count-rest (make-list 20000 'x)))
(show (string-length (apply string-append (make-list 20000 "ab"))))
