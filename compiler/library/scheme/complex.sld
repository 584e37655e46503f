;;; Making complex numbers and taking them apart.

(define-library (scheme complex)
  (export angle imag-part magnitude make-polar make-rectangular real-part)
  (import (leveret core) (leveret primitives))
  (begin
    (define (make-rectangular re im)
      (if (and (%flonum? re) (%flonum? im))
          (%make-complex re im)
          (normalise re im)))

    ;; An exact zero imaginary part makes a real number, and one inexact part makes both so.
    (define (normalise re im)
      (%check-real re)
      (%check-real im)
      (cond ((eq? im 0) re)
            ((or (%flonum? re) (%flonum? im)) (%make-complex (%to-flonum re) (%to-flonum im)))
            (else (%make-complex re im))))

    (define (make-polar magnitude angle)
      (%number-polar magnitude angle))

    (define (real-part z)
      (cond ((%complex? z) (%real-part z))
            (else (%check-number z) z)))

    (define (imag-part z)
      (cond ((%complex? z) (%imag-part z))
            (else (%check-number z) 0)))

    (define (magnitude z)
      (if (%real? z) (abs z) (%number-magnitude z)))

    (define (angle z)
      (%check-number z)
      (cond ((%flonum? z) (%flatan2 0.0 z))
            ((%real? z) (if (negative? z) 3.141592653589793 0))
            ((inexact? z) (%flatan2 (%imag-part z) (%real-part z)))
            (else (%real-atan2 (%imag-part z) (%real-part z)))))))
