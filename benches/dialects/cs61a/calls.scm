#!cs61a
;;; Recursion on small integers.

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (tak x y z)
  (if (< y x)
      (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))
      z))

(define (count-change amount coins)
  (cond ((= amount 0) 1)
        ((or (< amount 0) (null? coins)) 0)
        (else (+ (count-change (- amount (car coins)) coins)
                 (count-change amount (cdr coins))))))

(display (list (fib 38) (tak 32 20 11) (count-change 900 '(50 25 10 5 1))))
(newline)
