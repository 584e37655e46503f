;;; The floor and truncate families, for each sign and each kind of integer.

(import (scheme base) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define (divide n d)
  (let-values (((floor-q floor-r) (floor/ n d))
               ((truncate-q truncate-r) (truncate/ n d)))
    (show floor-q floor-r truncate-q truncate-r)))

(define (divide-with-signs n d)
  (divide n d)
  (divide (- n) d)
  (divide n (- d))
  (divide (- n) (- d)))

(divide-with-signs 7 2)
(divide-with-signs 8 2)
(divide-with-signs 7.0 2)
(divide-with-signs (expt 10 25) 7)
(divide-with-signs 7 (expt 10 20))
(divide-with-signs (expt 10 45) (expt 3 50))

(show (quotient 17 5) (remainder -17 5) (modulo -17 5) (modulo 1e20 7))
(show (gcd) (gcd -4) (gcd 32 -36) (gcd 12 18.0) (gcd 60 90 45 75 25))
(show (lcm) (lcm -4) (lcm 32 -36) (lcm 32.0 -36) (lcm 0 0) (lcm 2 3 4 5 6))
