;;; Numbers to strings and back.

(import (scheme base) (scheme write))

(define (show . results)
  (write results)
  (newline))

(show 1.0 -0.0 0.1 123456.789 1e21 1.5e-7 1.7976931348623157e308 (+ 0.1 0.2) +inf.0 (/ 0.0 0.0))
(show (number->string 0) (number->string -1000) (number->string 255 16) (number->string -5/3 2))
(show (number->string (expt 2 70) 8) (number->string 1295 36) (number->string 0.625 2))
(apply show (map string->number '("100" "-1e2" ".5" "6/4" "#xff" "#e1.25" "#i1/4" "1-i" "-inf.0")))
(show (string->number "ff" 16) (string->number "#d10" 2) (string->number "2" 2))
(apply show (map string->number '("" "-" "." "1e" "abc" "1/0" "1 " "#e+inf.0" "#e1e999999999")))
