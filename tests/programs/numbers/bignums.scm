;;; Long integers: carries, borrows, signs, and products of every size.

(import (scheme base) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define (factorial n)
  (if (= n 0) 1 (* n (factorial (- n 1)))))

(define (digit-sum n)
  (if (zero? n) 0 (+ (remainder n 10) (digit-sum (quotient n 10)))))

(define ones (- (expt 2 320) 1))

(show (factorial 30) (digit-sum (factorial 300)) (/ (factorial 100) (factorial 98)))
(show (= (+ ones 1) (expt 2 320)) (- (+ ones 5) ones) (+ ones (- ones)) (- ones (+ ones 7)))
(show (modulo (* (expt 3 3000) (expt 7 2000)) 1000000007))
(show (< (- ones) -1 0 ones (+ ones 1)) (> (- ones) (- -1 ones)) (odd? ones) (even? (- ones)))
(show (gcd (expt 6 50) (expt 10 40)) (lcm (expt 2 70) -6))
(call-with-values (lambda () (exact-integer-sqrt (expt 10 41))) show)
