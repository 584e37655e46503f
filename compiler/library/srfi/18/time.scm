;;; Points in time, and time-outs.

(define-record-type time
  (%make-time seconds)
  time?
  (seconds time->seconds))

(define (current-time) (%make-time (%epoch-seconds)))

(define (%seconds? x) (and (real? x) (= x x)))

(define (seconds->time seconds)
  (if (%seconds? seconds) (%make-time seconds) (%wrong-type seconds "a number of seconds")))

(define (%timeout->deadline timeout)
  (cond ((not timeout) #f)
        ((time? timeout) (%deadline-in (- (time->seconds timeout) (%epoch-seconds))))
        ((%seconds? timeout) (%deadline-in timeout))
        (else (%wrong-type timeout "a time, a number of seconds or #f"))))

(define (%passed? deadline)
  (and deadline (%fx<= deadline (%monotonic-nanoseconds))))
