;;; Arithmetic that crosses the ends of the fixnum range, near 2^60, and of the machine word.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define highest 1152921504606846975)
(define lowest -1152921504606846976)

;; Once where the compiler can fold it, and once where it cannot.
(define-syntax both
  (syntax-rules ()
    ((_ (operator operand ...) ...)
     (begin (show (list (operator operand ...)
                        (apply operator (reverse (reverse (list operand ...))))))
            ...))))

(both (+ highest 1) (- lowest 1) (- lowest) (- 0 lowest) (abs lowest) (- highest lowest)
      (+ lowest lowest) (* lowest -1) (quotient lowest -1) (remainder lowest -1) (modulo lowest -1)
      (/ lowest -1) (gcd lowest 0) (* highest highest) (* 1073741824 1073741824)
      (* -1073741824 1073741824) (* 4294967296 4294967296) (square 3037000500) (+ highest 1 -1)
      (quotient -7 2) (remainder -7 2) (modulo -7 2) (modulo 7 -2) (quotient -1 8)
      (modulo lowest 3))

;; Counters that walk over the edge.
(show (do ((i (- highest 1) (+ i 1)) (seen '() (cons i seen))) ((> i (+ highest 2)) seen)))
(show (do ((i (+ lowest 1) (- i 1)) (seen '() (cons i seen))) ((< i (- lowest 2)) seen)))
(show (do ((i (- highest 2) (+ i 1))) ((> i highest) i)))
(show (do ((i (+ lowest 2) (- i 1))) ((< i lowest) i)))
(show (do ((i (- highest 4) (+ i 3))) ((>= i highest) i)))

(define (count-to from to) (do ((i from (+ i 1)) (n 0 (+ n 1))) ((> i to) (list i n))))
(show (list (count-to 0 3) (count-to (- highest 1) highest) (count-to (- lowest 2) lowest)))

(show (do ((i 0 (+ i 1)) (sum 0 (+ sum highest))) ((= i 20) sum)))
(show (do ((i 0 (+ i 1)) (x -1 (* x 2)) (seen '() (if (> i 58) (cons x seen) seen)))
          ((= i 66) seen)))

(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
(show (map factorial '(19 20 21 25)))

;; A result that comes back into range is a fixnum again.
(define (there-and-back x) (- (+ x highest highest) highest highest))
(show (list (eqv? (there-and-back 1) 1) (vector-ref #(a b) (there-and-back 1))))
(show (case (there-and-back 2) ((2) 'two) (else 'other)))

;; A wide product inside a narrow result.
(show (do ((i 0 (+ i 1)) (x 1 (modulo (+ (* x 6364136223846793005) 1) 1000000007))) ((= i 50) x)))

;; Comparison with a flonum is exact, though the conversion would round.
(define (order a b) (list (< a b) (= a b) (> a b)))
(show (list (order highest (inexact highest)) (order 9007199254740993 9007199254740992.0)))
(show (map exact (list (inexact highest) (inexact lowest) 1e19)))
