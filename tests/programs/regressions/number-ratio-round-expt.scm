;;; Ratios round to even, and a negative power of a big integer is exact.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(show (map round '(3/5 -3/5 1/2 3/2 5/2 -7/2)))
(show (expt (expt 10 20) -1))
