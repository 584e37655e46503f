;;; Prints the digits of pi, using exact integers of any size. The default is 500 digits.
;;;
;;;     leveret run examples/pi.scm -- 10000

(import (scheme base) (scheme process-context))

;; SCALE times the arctangent of 1/X, from the series 1/x - 1/3x^3 + 1/5x^5 - ...
(define (arctangent-of-inverse x scale)
  (do ((power (quotient scale x) (quotient power (- (square x))))
       (n 1 (+ n 2))
       (sum 0 (+ sum (quotient power n))))
      ((zero? power) sum)))

;; Machin's formula: pi = 16 atan(1/5) - 4 atan(1/239). Twenty spare digits absorb the rounding.
(define (pi-digits count)
  (let ((scale (expt 10 (+ count 20))))
    (substring (number->string (- (* 16 (arctangent-of-inverse 5 scale))
                                  (* 4 (arctangent-of-inverse 239 scale))))
               1
               (+ count 1))))

(define count
  (let ((arguments (cdr (command-line))))
    (if (null? arguments) 500 (string->number (car arguments)))))

(unless (and (exact-integer? count) (positive? count))
  (error "expected a number of digits, got" (cadr (command-line))))

;; Ten digits to a group, and five groups to a line.
(let ((digits (pi-digits count)))
  (write-string "3.")
  (do ((start 0 (+ start 10))) ((>= start count))
    (unless (zero? start)
      (write-string (if (zero? (remainder start 50)) "\n  " " ")))
    (write-string (substring digits start (min count (+ start 10)))))
  (newline))
