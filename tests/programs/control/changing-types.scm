;;; Loops and procedures whose numbers change type on the way, which specialised code must follow.

(import (scheme base) (scheme inexact) (scheme write))

(define (show x) (write x) (newline))

(define (total items)
  (let loop ((items items) (sum 0))
    (if (null? items) sum (loop (cdr items) (+ sum (car items))))))
(show (map total '(() (1 2) (1 2.5 3) (1/2 1/2) (1/2 0.25) (100000000000000000000 1)
                   (100000000000000000000 -100000000000000000000 7))))

(show (do ((i 0 (+ i 1)) (x 0 (if (= i 50) (+ x 0.5) (+ x 1)))) ((= i 100) x)))
(show (do ((i 0 (+ i 1)) (x 0.5 (if (= i 50) (exact (floor x)) (+ x 1)))) ((= i 100) x)))
(show (do ((i 0 (+ i 1)) (x 1 (if (< i 80) (* x 3) (quotient x 3)))) ((= i 158) x)))
(show (do ((x 8 (/ x 2)) (seen '() (cons x seen))) ((< x 1/4) seen)))

;; A loop that never runs returns its exact start.
(define (add-halves n) (do ((i 0 (+ i 1)) (x 0 (+ x 0.5))) ((= i n) x)))
(show (map add-halves '(0 1 2)))

;; Variables that trade types every round.
(define (trade n) (do ((i 0 (+ i 1)) (a 1 (+ b 1)) (b 1.5 (+ a 1))) ((= i n) (list a b))))
(show (map trade '(0 1 2 3)))

;; A bound or step of another type than the counter.
(define (steps from to step) (do ((x from (+ x step)) (n 0 (+ n 1))) ((>= x to) (list x n))))
(show (list (steps 0 3 1) (steps 0 2.5 1) (steps 0 1 0.25) (steps 0 1 1/3) (steps 0.5 2 1)))

;; A variable that is not always a number.
(define (largest items)
  (do ((items items (cdr items))
       (best #f (if (and best (> best (car items))) best (* 1.0 (car items)))))
      ((null? items) best)))
(show (list (largest '()) (largest '(1 3 2))))

(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(show (list (fib 10) (fib 10.0) (fib 7/2)))

(define (root x) (* 2 (sqrt x)))
(show (list (root 4) (root 6.25) (root 1/4) (real? (root -4.0))))
(show (list (max 1 2.0) (max 3 2.0) (min 1 2) (/ 6 3) (/ 6 4) (/ 6 4.0) (quotient 7.0 2)))
