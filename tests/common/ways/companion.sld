;;; A second thread that is always ready, so that the program is put aside at the end of every time slice.

(define-library (companion)
  (import (scheme base) (srfi 18))
  (export companion-turns)
  (begin
    (define turns 0)
    (define (companion-turns) turns)

    (define (take-turns)
      (set! turns (+ turns 1))
      (thread-yield!)
      (take-turns))

    (thread-start! (make-thread take-turns))))
