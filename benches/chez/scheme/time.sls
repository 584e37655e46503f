;;; The R7RS library (scheme time), for Chez Scheme.

(library (scheme time)
  (export current-jiffy current-second jiffies-per-second)
  (import (chezscheme))

  (define (jiffies-per-second) 1000000000)

  (define (nanoseconds clock)
    (let ((now (current-time clock)))
      (+ (* (time-second now) (jiffies-per-second)) (time-nanosecond now))))

  (define (current-jiffy) (nanoseconds 'time-monotonic))
  (define (current-second) (/ (nanoseconds 'time-utc) 1e9)))
