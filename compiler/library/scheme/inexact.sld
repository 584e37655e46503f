;;; Square roots and transcendental functions. A flonum in a function's real domain never leaves
;;; its register; any other number goes to the runtime, which may answer exactly or with a complex.

(define-library (scheme inexact)
  (export acos asin atan cos exp finite? infinite? log nan? sin sqrt tan)
  (import (leveret core) (leveret primitives))
  (begin
    ;; Whether the real or the imaginary part is a flonum that passes the test. No call of
    ;; the test is a tail call, which would cost the callers their place in an error's report.
    (define (inexact-part? test z)
      (cond ((%flonum? z) (and (test z) #t))
            ((%complex? z)
             (and (%flonum? (%real-part z))
                  (or (test (%real-part z)) (test (%imag-part z)))
                  #t))
            (else (%check-number z) #f)))

    (define (finite? z) (not (inexact-part? (lambda (x) (not (%flonum-finite? x))) z)))
    (define (infinite? z) (inexact-part? (lambda (x) (%fl= (%flabs x) +inf.0)) z))
    (define (nan? z) (inexact-part? (lambda (x) (not (%fl= x x))) z))

    (define (sqrt z)
      (cond ((not (%flonum? z)) (%rarely (%number-sqrt z)))
            ((%fl< z 0.0) (%rarely (%make-complex 0.0 (%flsqrt (%flnegate z)))))
            (else (%flsqrt z))))

    (define (exp z) (if (%flonum? z) (%flexp z) (%number-exp z)))
    (define (sin z) (if (%flonum? z) (%flsin z) (%number-sin z)))
    (define (cos z) (if (%flonum? z) (%flcos z) (%number-cos z)))
    (define (tan z) (if (%flonum? z) (%fltan z) (%number-tan z)))

    (define (asin z)
      (if (and (%flonum? z) (%fl<= (%flabs z) 1.0)) (%flasin z) (%number-asin z)))

    (define (acos z)
      (if (and (%flonum? z) (%fl<= (%flabs z) 1.0)) (%flacos z) (%number-acos z)))

    (define atan
      (case-lambda
        ((z) (if (%flonum? z) (%flatan z) (%number-atan z)))
        ((y x) (if (and (%flonum? y) (%flonum? x)) (%flatan2 y x) (angle-of-point y x)))))

    (define (angle-of-point y x)
      (%check-real y)
      (%check-real x)
      (cond ((and (eq? y 0) (eq? x 0)) (%fail "undefined for" y x))
            ((and (eq? y 0) (positive? x)) 0)
            (else (%real-atan2 y x))))

    (define log
      (case-lambda
        ((z) (natural-log z))
        ((z base) (log-to-base z base))))

    (define (natural-log z)
      (cond ((not (%flonum? z)) (%number-log z))
            ;; The quotient tells -0.0, whose angle is also pi, from 0.0.
            ((and (%fl<= z 0.0) (%fl<= (%fl/ 1.0 z) 0.0))
             (%make-complex (%fllog (%flnegate z)) 3.141592653589793))
            (else (%fllog z))))

    ;; A quotient of logarithms can miss a whole answer, as for 1000 to base 10, so the two usual
    ;; bases have functions of their own.
    (define (log-to-base z base)
      (let ((ordinary? (and (real? z) (< 1e-300 z 1e300))))
        (cond ((and ordinary? (= base 10)) (%fllog10 (%to-flonum z)))
              ((and ordinary? (= base 2)) (%fllog2 (%to-flonum z)))
              (else (/ (natural-log z) (natural-log base))))))))
