;;; Powers, roots and transcendental functions, which are exact where they can be.

(import (scheme base) (scheme inexact) (scheme write))

(define (show . results)
  (write results)
  (newline))

;; Mathematics libraries may differ in the last place.
(define (millionths x)
  (exact (round (* x 1000000))))

(show (expt 0 0) (expt 0 5) (expt 2 62) (expt -3 41) (expt 2 -3) (expt -2/3 3) (square 1/2))
(show (expt 2.0 10) (expt -2.0 3) (expt 4 0.5) (expt -1 (+ (expt 10 30) 1)) (expt 1.5 2))
(show (expt 0.0 0) (expt 8 1/3) (expt 9/4 -3/2))
(show (sqrt 16) (sqrt 1/4) (sqrt 2) (sqrt 16.0) (sqrt (expt 10 40)) (sqrt -4) (sqrt -4.0))
(show (exp 0) (log 1) (sin 0) (cos 0) (acos 1) (log 1000 10) (log 4096 2))
(apply show
       (map millionths
            (list (exp 1) (log 2.0) (log 81 3) (log (expt 10 400)) (sin 1) (cos 1.0) (tan 1/2)
                  (asin 0.5) (acos -1) (atan 1) (expt 2 1/2))))
(apply show
       (map millionths
            (list (atan 1 1) (atan 1.0 -1.0) (atan -0.0 -1) (atan 0 -1) (atan -1 0)
                  (atan (expt 10 400) (* 2 (expt 10 400))))))
