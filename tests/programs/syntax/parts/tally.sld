;;; A counter with private state, for libraries.scm.

(define-library (parts tally)
  (export bump! counted (rename current tally))
  (import (scheme base))
  (begin
    (define total 0)
    (define (add! n) (set! total (+ total n)))
    (define (bump!) (add! 1))
    (define (current) total)

    (define-syntax counted
      (syntax-rules ()
        ((_ expression) (begin (add! 10) expression))))

    (add! 100)))
