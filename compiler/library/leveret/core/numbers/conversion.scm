;;; Between exact and inexact numbers, and between numbers and strings.

(define (inexact z)
  (cond ((%fixnum? z) (%fixnum->flonum z))
        ((%flonum? z) z)
        (else (%rarely (%generic-inexact z)))))

(define (%generic-inexact z)
  (%check-number z)
  (if (%complex? z)
      (%make-complex (%to-flonum (%real-part z)) (%to-flonum (%imag-part z)))
      (%real->flonum z)))

;; As inexact, for real numbers only, so that the result is known to be a flonum.
(define (%to-flonum x)
  (cond ((%flonum? x) x)
        ((%fixnum? x) (%fixnum->flonum x))
        (else (%real->flonum x))))

;; Fixnums reach a little beyond 1e18.
(define (exact z)
  (cond ((%fixnum? z) z)
        ((and (%flonum? z) (%fl< (%flabs z) 1e18))
         (let ((whole (%flonum->fixnum z)))
           (if (%fl= (%fixnum->flonum whole) z) whole (%number->exact z))))
        (else (%number->exact z))))

(define (exact->inexact z) (inexact z))
(define (inexact->exact z) (exact z))

(define number->string
  (case-lambda
    ((z) (%number->string z 10))
    ((z radix) (%number->string z radix))))

(define string->number
  (case-lambda
    ((text) (%string->number text 10 (%r5rs?)))
    ((text radix) (%string->number text radix (%r5rs?)))))
