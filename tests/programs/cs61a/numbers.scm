#!cs61a
;;; Numbers, as Python has them.

(print (+ 1.5 1.5) (+ 1 2.5) (- 2.0) (- 0.0) (* 2.5 2 1) (+) (*) (+ 0.1 0.2) (+ 1 2 3 4 0.5))
(print (* 1.0 (expt 10 25)) (* 4611686018427387904 4) (- 5) (- 10 1 2 3))
(print (/ 4 2) (/ 7 2) (/ 4) (/ -6 -3) (/ 1 3) (/ 60 2 3 4) (/ (expt 10 25) 1) (/ 9007199254740993 1))
(print (quotient -7 2) (quotient 7 -2) (quotient -7 -2) (quotient 7.5 2) (quotient (expt 10 20) 7))
(print (modulo -7 2) (modulo 7 -2) (modulo 4.0 2) (modulo -0.5 2))
(print (remainder -7 2) (remainder 7 -2) (remainder -7.5 2) (remainder 1 0.25))
(print (expt 2 70) (expt 2 -1) (expt 2.0 2) (expt 0 0) (expt 9 0.5) (abs -2.0) (abs -3))
(print (floor -1.5) (ceil 1.2) (trunc -1.7) (floor 7) (floor 1e20))
(print (sqrt 4) (sin 0) (cos 0) (tan 0) (asin 1) (acos 1) (atan 1) (atan2 1 -1))
(print (sinh 0) (cosh 0) (tanh 100) (asinh 0) (acosh 1) (atanh 0) (log1p 0))
(print (log 1) (log 8 2) (log2 1024) (log10 1000) (log2 (expt 2 5000)))
(print (degrees (atan 1)) (radians 180) (copysign 3 -0.0) (copysign -2 1))
(print 1000.0 1e15 1e16 1.25e17 0.0001 0.00001 1.5e-7 1e300 123456789012345678.0 -0.0 +inf +nan)
(print (= 1 1.0) (< 9007199254740992.0 9007199254740993) (>= 2 2) (> 1 2) (<= 1 0.5))
(print (even? 1.5) (odd? 1.5) (even? 2.0) (odd? -3) (even? (expt 2 70)) (zero? 0.0))
(print (integer? 2.0) (integer? 2.5) (number? #t))

;; Floats that arrive through a list, a procedure and an assignment.
(define (twice x) (+ x x))
(define total 0)
(set! total 0.5)
(print (twice (car '(1.5))) (map (lambda (x) (* x 2)) (list (/ 1 2))) (+ total total))
(print (apply + (map sqrt '(4 9))) (eq? (twice 1) 2.0))
