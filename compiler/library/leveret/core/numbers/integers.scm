;;; Division with a remainder, common divisors and multiples, and integer square roots.

(define (quotient n d) (%quotient n d))
(define (remainder n d) (%remainder n d))
(define (modulo n d) (%modulo n d))

(define (truncate-quotient n d) (%quotient n d))
(define (truncate-remainder n d) (%remainder n d))
(define (truncate/ n d) (values (%quotient n d) (%remainder n d)))

;; A negative n is moved up by one, so that truncation overshoots by exactly one.
(define (floor-quotient n d)
  (cond ((not (and (%fixnum? n) (%fixnum? d) (%fx< 0 d))) (%integer-floor-quotient n d))
        ((%fx< n 0) (%fx- (%quotient (%fx+ n 1) d) 1))
        (else (%quotient n d))))

(define (floor-remainder n d) (%modulo n d))
(define (floor/ n d) (values (floor-quotient n d) (%modulo n d)))

(%define-fold gcd %integer-gcd ((a) (%integer-gcd a 0)) (() 0))
(%define-fold lcm %integer-lcm ((a) (%integer-lcm a 1)) (() 1))

(define (%integer-lcm a b)
  (let ((common (%integer-gcd a b)))
    (if (zero? common)
        common
        (abs (%* (%quotient a common) b)))))

(define (exact-integer-sqrt n)
  (let ((root (%integer-sqrt n)))
    (values root (%- n (%* root root)))))
