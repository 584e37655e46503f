;;; A ratio of integers too large for flonums converts to the nearest flonum.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define huge (expt 10 400))
(define nearly (/ (+ (* 7 huge) 1) (* 4 huge)))
(show (exact (inexact nearly)))
(show (list (= nearly 7/4) (> nearly 7/4)))
