;;; Returning again into the initial values of a letrec assigns its variables again.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (probe)
  (letrec ((mark 'fresh) (back (call/cc (lambda (k) k))))
    (cond ((procedure? back) (set! mark 'stale) (back 'done))
          (else mark))))
(show (if (pair? (list 1)) (probe) (probe)))
