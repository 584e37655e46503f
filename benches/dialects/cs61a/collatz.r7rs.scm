;;; Loops with division and parity.

(import (scheme base) (scheme write))

(define (steps n count)
  (cond ((= n 1) count)
        ((even? n) (steps (quotient n 2) (+ count 1)))
        (else (steps (+ (* 3 n) 1) (+ count 1)))))

(define (digit-sum n)
  (if (zero? n) 0 (+ (remainder n 10) (digit-sum (quotient n 10)))))

(define (survey n longest total)
  (if (> n 2000000)
      (list longest total)
      (let ((count (steps n 0)))
        (survey (+ n 1)
                (if (> count longest) count longest)
                (modulo (+ total (digit-sum n) count) 1000003)))))

(display (survey 1 0 0))
(newline)
