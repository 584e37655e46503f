;;; Which kind of number a value is, and its sign and parity.

(define (number? x) (%number? x))
(define (complex? x) (%number? x))
(define (real? x) (%real? x))
(define (exact-integer? x) (%exact-integer? x))

(define (rational? x)
  (if (%flonum? x) (%flonum-finite? x) (%real? x)))

(define (integer? x)
  (or (%exact-integer? x)
      (and (%flonum? x) (%flonum-integer? x))))

(define (%flonum-finite? x)
  (%fl< (%flabs x) +inf.0))

;; For an infinity the difference is a NaN.
(define (%flonum-integer? x)
  (%fl= (%fl- x (%flfloor x)) 0.0))

;; The parts of a complex number are equally exact.
(define (inexact? z)
  (cond ((%fixnum? z) #f)
        ((%flonum? z) #t)
        ((%complex? z) (%flonum? (%real-part z)))
        (else (%check-number z) #f)))

(define (exact? z)
  (not (inexact? z)))

(define (zero? z) (%= z 0))
(define (positive? x) (%< 0 x))
(define (negative? x) (%< x 0))

(define (odd? n)
  (if (%fixnum? n) (%eq? (%fxand n 1) 1) (%rarely (%generic-odd? n))))

(define (even? n)
  (if (%fixnum? n) (%eq? (%fxand n 1) 0) (%rarely (not (%generic-odd? n)))))

(define (%generic-odd? n)
  (cond ((%bignum? n) (%integer-odd? n))
        ((and (%flonum? n) (%flonum-integer? n)) (not (%flonum-integer? (%fl* n 0.5))))
        (else (%wrong-type n "an integer"))))
