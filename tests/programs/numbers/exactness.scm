;;; Mixing exact and inexact numbers. Comparison never rounds.

(import (scheme base) (scheme inexact) (scheme write))

(define (show . results)
  (write results)
  (newline))

(show (+ 1 0.5) (- 1/2 0.25) (* 2 1.5) (/ 1 4.0) (+ (expt 10 20) 1.0) (- 0.0) (/ -1 0.0))
(show (exact 1e18) (exact -3.0) (exact 0.1) (exact 1e25) (exact 1152921504606846976.0))
(show (inexact 1/3) (inexact 9007199254740993) (inexact (expt 10 400)) (inexact (expt 10 -400)))

(show (= 9007199254740993 9007199254740992.0)
      (< 9007199254740992.0 9007199254740993)
      (>= 9007199254740992.0 9007199254740993)
      (= 1/3 (inexact 1/3))
      (= 1/4 0.25)
      (< (expt 10 400) +inf.0))
(show (= +nan.0 +nan.0) (< 1 +nan.0) (>= 1 +nan.0) (<= +nan.0 (expt 10 30)) (zero? -0.0))
(show (max 1 2.0) (max 3 2.0) (min 1/2 1) (min 1/4 2.0) (max 1 +nan.0) (min +nan.0 1.0))
(show (eqv? 1e100 (* 2 5e99)) (eqv? 0.0 -0.0) (eqv? 1 1.0) (eqv? 1/2 (/ 2 4))
      (eqv? (expt 2 100) (expt 4 50)))

(for-each (lambda (x) (show (number? x) (real? x) (rational? x) (integer? x) (exact-integer? x)))
          '(1 1.0 1.5 1/2 1e300 +inf.0 +nan.0 1+2i one))
(for-each (lambda (z) (show (exact? z) (finite? z) (infinite? z) (nan? z)))
          '(1/2 1.5 -inf.0 +nan.0 1+2i 1.0+inf.0i))
(show (odd? 3.0) (even? -4.0) (even? 1e300) (positive? 1/2) (negative? -0.0))
