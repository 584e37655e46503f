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

(define (zero? z)
  (cond ((%fixnum? z) (%eq? z 0))
        ((%flonum? z) (%fl= z 0.0))
        (else (%number-equal? z 0))))

(define (positive? x)
  (cond ((%fixnum? x) (%fx< 0 x))
        ((%flonum? x) (%fl< 0.0 x))
        (else (%real-less? 0 x))))

(define (negative? x)
  (cond ((%fixnum? x) (%fx< x 0))
        ((%flonum? x) (%fl< x 0.0))
        (else (%real-less? x 0))))

(define (odd? n)
  (if (%fixnum? n) (%eq? (%fxand n 1) 1) (%generic-odd? n)))

(define (even? n)
  (if (%fixnum? n) (%eq? (%fxand n 1) 0) (not (%generic-odd? n))))

(define (%generic-odd? n)
  (cond ((%bignum? n) (%integer-odd? n))
        ((and (%flonum? n) (%flonum-integer? n)) (not (%flonum-integer? (%fl* n 0.5))))
        (else (%wrong-type n "an integer"))))
