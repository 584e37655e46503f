;;; Arithmetic across the boundary between fixnums and bignums, in both directions.

(import (scheme base) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define largest (- (expt 2 60) 1))
(define smallest (- (expt 2 60)))

(show (+ largest 1) (- smallest 1) (- smallest) (abs smallest) (* smallest -1))
(show (quotient smallest -1) (floor-quotient smallest -1) (/ smallest -1) (gcd smallest 0))
(show (remainder smallest -1) (modulo smallest -1) (* smallest smallest) (* largest largest))

;; A result that fits must be a fixnum again, or it could not index a vector.
(show (vector-ref '#(a b) (- (+ largest 2) (+ largest 1)))
      (eqv? largest (- (+ largest 1) 1))
      (eqv? smallest (- (+ largest 1)))
      (eqv? 0 (* 0 (expt 2 200))))

(show (let double ((n 1) (steps 0))
        (if (= steps 130) n (double (+ n n) (+ steps 1)))))
(show (let count ((n (- largest 2)) (seen '()))
        (if (> n (+ largest 2)) seen (count (+ n 1) (cons n seen)))))
