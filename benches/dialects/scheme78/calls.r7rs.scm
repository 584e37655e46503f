;;; Calls of global procedures, and arithmetic on small integers.

(define (tak x y z)
  (if (not (< y x))
      z
      (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))))

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(write (tak 36 20 11))
(newline)
(write (fib 41))
