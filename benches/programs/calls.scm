;;; Procedure calls and small integers: naive recursions that count things.

(import (scheme base) (scheme read) (scheme write))

;; The ways to write N as a sum of distinct parts, none above LARGEST.
(define (distinct-partitions n largest)
  (cond ((= n 0) 1)
        ((or (< n 0) (= largest 0)) 0)
        (else (+ (distinct-partitions (- n largest) (- largest 1))
                 (distinct-partitions n (- largest 1))))))

;; The rows of N coins in which no three heads are adjacent, by the heads that came just before.
(define (after-tail n)
  (if (= n 0) 1 (+ (after-tail (- n 1)) (after-one-head (- n 1)))))

(define (after-one-head n)
  (if (= n 0) 1 (+ (after-tail (- n 1)) (after-two-heads (- n 1)))))

(define (after-two-heads n)
  (if (= n 0) 1 (after-tail (- n 1))))

(let* ((total (read))
       (coins (read)))
  (write (list (distinct-partitions total total) (after-tail coins)))
  (newline))
