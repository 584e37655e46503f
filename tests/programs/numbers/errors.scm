;;; Operations with no answer raise errors that a program can catch.

(import (scheme base) (scheme complex) (scheme inexact) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define (fails? procedure . arguments)
  (guard (condition (#t (error-object? condition)))
    (apply procedure arguments)
    #f))

(show (fails? / 1 0) (fails? / 1.5 0) (fails? / 0) (fails? / 1+i 0) (fails? / 1 0.0))
(show (fails? quotient 1 0) (fails? modulo (expt 2 80) 0) (fails? floor/ 1.0 0.0))
(show (fails? + 'a) (fails? * 1.0 "2") (fails? - #t) (fails? < 1 +i) (fails? < 2 1 'a))
(show (fails? max 1.0 'a) (fails? abs +i) (fails? round +i) (fails? exact? '()))
(show (fails? quotient 1.5 2) (fails? gcd 1/2 2) (fails? odd? 1.5) (fails? numerator +inf.0))
(show (fails? exact +nan.0) (fails? exact -inf.0) (fails? exact-integer-sqrt -1))
(show (fails? expt 0 -1) (fails? expt 7 (expt 10 12)) (fails? atan 0 0) (fails? atan +i))
(show (fails? number->string 1 37) (fails? string->number "1" 1) (fails? make-rectangular +i 1))
