;;; Big integers and ratios: products, sums, modular powers, square roots and decimal digits.

(import (scheme base) (scheme read) (scheme write))

(define (factorial n)
  (do ((i 1 (+ i 1)) (product 1 (* product i)))
      ((> i n) product)))

(define (fibonacci n)
  (do ((i 0 (+ i 1)) (a 0 b) (b 1 (+ a b)))
      ((= i n) a)))

(define (modular-power base exponent modulus)
  (cond ((= exponent 0) 1)
        ((even? exponent)
         (modulo (square (modular-power base (quotient exponent 2) modulus)) modulus))
        (else (modulo (* base (modular-power base (- exponent 1) modulus)) modulus))))

;; Newton's method, from a guess that is too high.
(define (integer-root n guess)
  (let ((next (quotient (+ guess (quotient n guess)) 2)))
    (if (< next guess) (integer-root n next) guess)))

(define (harmonic n)
  (do ((i 1 (+ i 1)) (sum 0 (+ sum (/ 1 i))))
      ((> i n) sum)))

(define (digit-sum n)
  (let ((sum 0))
    (string-for-each (lambda (c) (set! sum (+ sum (- (char->integer c) (char->integer #\0)))))
                     (number->string n))
    sum))

(let* ((n (read))
       (mersenne (- (expt 2 (read)) 1))
       (terms (read)))
  (write (map digit-sum
              (list (factorial n)
                    (fibonacci (* 5 n))
                    (modular-power 3 (quotient mersenne 2) mersenne)
                    (integer-root (* 2 (expt 100 n)) (* 2 (expt 10 n)))
                    (numerator (harmonic terms)))))
  (newline))
