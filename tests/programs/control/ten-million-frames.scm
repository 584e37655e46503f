;;; Recursion ten million frames deep returns, and can be left by an exception.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

;; The step after each call depends on order, so the recursion cannot become a loop.
(define (descend n at-bottom)
  (if (= n 0)
      (at-bottom)
      (modulo (+ (* 3 (descend (- n 1) at-bottom)) n) 1000003)))

(show (descend 10000000 (lambda () 1)))
(show (guard (e (#t e)) (descend 10000000 (lambda () (raise 'from-the-bottom)))))
(show (descend 10 (lambda () 1)))
