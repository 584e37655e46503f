;;; A guard that catches a continuable exception does not resume it.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define reached #f)
(show (guard (e ((symbol? e) (list 'caught e)))
        (raise-continuable 'warning)
        (set! reached #t)))
(show reached)
