;;; Clocks. A jiffy is a nanosecond.

(define-library (scheme time)
  (import (leveret core))
  (export current-jiffy current-second jiffies-per-second)
  (begin
    (define (current-second) (%epoch-seconds))
    (define (current-jiffy) (%monotonic-nanoseconds))
    (define (jiffies-per-second) 1000000000)))
