;;; Exact fractions, and rounding.

(import (scheme base) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define (harmonic n)
  (if (= n 0) 0 (+ (/ n) (harmonic (- n 1)))))

(show (/ 6 4) (/ 6 -4) (/ 0 5) (+ 1/2 1/2) (- 1/3 1/2) (* 2/3 3/2) (/ -2/3 -4/9))
(show (harmonic 50))
(show (numerator -6/4) (denominator -6/4) (denominator 0) (numerator 0.75) (denominator 0.75))

(for-each (lambda (x) (show (floor x) (ceiling x) (truncate x) (round x)))
          '(7 7/2 5/2 -7/2 -1/3 2.5 3.5 -4.3 -0.4 100000000000000000001/2))

(show (rationalize 3/10 1/10) (rationalize -3/10 -1/10) (rationalize .3 1/10) (rationalize 1/4 1))
(show (rationalize 314159/100000 1/1000) (rationalize 3 +inf.0) (rationalize +inf.0 3))
