;;; What generated code calls when its inline arithmetic declines. The arguments may be any values:
;;; the runtime's primitives reject those that are not numbers.

;; Whether x is a fixnum that a flonum can hold without rounding: at most 2^53 in magnitude.
(define (%flonum-sized? x)
  (and (%fixnum? x)
       (%fx<= -9007199254740992 x)
       (%fx<= x 9007199254740992)))

;; Applies on-flonums if one operand is a flonum and the other is a flonum or is convertible?.
(define-syntax %dispatch-on-flonums
  (syntax-rules ()
    ((_ a b convertible? on-flonums otherwise)
     (cond ((%flonum? a)
            (cond ((%flonum? b) (on-flonums a b))
                  ((convertible? b) (on-flonums a (%fixnum->flonum b)))
                  (else (otherwise a b))))
           ((and (%flonum? b) (convertible? a))
            (on-flonums (%fixnum->flonum a) b))
           (else (otherwise a b))))))

(define (%inexact-complex? x)
  (and (%complex? x) (%flonum? (%real-part x))))

;; Binds the parts of two inexact complex numbers, for on-parts.
(define-syntax %dispatch-on-complex
  (syntax-rules ()
    ((_ (a a-real a-imag) (b b-real b-imag) on-parts otherwise)
     (if (and (%inexact-complex? a) (%inexact-complex? b))
         (let ((a-real (%real-part a)) (a-imag (%imag-part a))
               (b-real (%real-part b)) (b-imag (%imag-part b)))
           on-parts)
         otherwise))))

(define (%add a b)
  (%dispatch-on-complex (a p q) (b r s) (%make-complex (%fl+ p r) (%fl+ q s))
    (%dispatch-on-flonums a b %fixnum? %fl+ %number-add)))

(define (%subtract a b)
  (%dispatch-on-complex (a p q) (b r s) (%make-complex (%fl- p r) (%fl- q s))
    (%dispatch-on-flonums a b %fixnum? %fl- %number-subtract)))

;; A complex product that is not finite may only have overflowed on the way, and the runtime knows better.
(define (%multiply a b)
  (%dispatch-on-complex (a p q) (b r s)
    (let ((real (%fl- (%fl* p r) (%fl* q s))) (imag (%fl+ (%fl* p s) (%fl* q r))))
      (if (%fl< (%flabs (%fl+ real imag)) +inf.0) (%make-complex real imag) (%number-multiply a b)))
    (%dispatch-on-flonums a b %fixnum? %fl* %number-multiply)))

;; An exact zero divisor is an error even under a flonum, and the runtime reports it.
(define (%divide a b)
  (if (%eq? b 0)
      (%number-divide a b)
      (%dispatch-on-flonums a b %fixnum? %fl/ %number-divide)))

(define (%generic-quotient n d) (%integer-quotient n d))
(define (%generic-remainder n d) (%integer-remainder n d))
(define (%generic-modulo n d) (%integer-modulo n d))

;; Comparison must not round, or it would not be transitive.

(define (%equal-numbers? a b)
  (%dispatch-on-flonums a b %flonum-sized? %fl= %number-equal?))

(define (%less? a b)
  (%dispatch-on-flonums a b %flonum-sized? %fl< %real-less?))

(define (%less-or-equal? a b)
  (%dispatch-on-flonums a b %flonum-sized? %fl<= %real-less-or-equal?))

;; eqv? of two numbers that are not eq?.
(define (%eqv-numbers? a b)
  (and (not (%fixnum? a))
       (%number-eqv? a b)))
