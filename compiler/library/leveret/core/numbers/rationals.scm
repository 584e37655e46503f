;;; The parts of a rational number, and rounding to an integer or to a simpler rational.

(define (numerator q)
  (cond ((%exact-integer? q) q)
        ((%ratio? q) (%numerator q))
        (else (%inexact-part numerator q))))

(define (denominator q)
  (cond ((%exact-integer? q) 1)
        ((%ratio? q) (%denominator q))
        (else (%inexact-part denominator q))))

(define (%inexact-part part q)
  (if (rational? q)
      (%real->flonum (part (%number->exact q)))
      (%wrong-type q "a rational number")))

(define-syntax %define-rounding
  (syntax-rules ()
    ((_ name round-flonum round-fraction)
     (define (name x)
       (cond ((%fixnum? x) x)
             ((%flonum? x) (round-flonum x))
             (else (%round-exact round-fraction x)))))))

(%define-rounding floor %flfloor floor-quotient)
(%define-rounding ceiling %flceiling %ceiling-fraction)
(%define-rounding truncate %fltruncate truncate-quotient)
(%define-rounding round %flround %round-fraction)

;; A tail call of an argument would cost the callers their place in an error's report.
(define (%round-exact round-fraction x)
  (%check-real x)
  (if (%ratio? x)
      (%answering-for (round-fraction (%numerator x) (%denominator x)))
      x))

;; The fractions below are in lowest terms and are not integers.

(define (%ceiling-fraction n d)
  (%+ (floor-quotient n d) 1))

;; Only a denominator of two can make a tie, which goes to the even neighbour.
(define (%round-fraction n d)
  (let ((nearest (floor-quotient (%+ (%* 2 n) d) (%* 2 d))))
    (if (and (%eq? d 2) (odd? nearest))
        (%- nearest 1)
        nearest)))

(define (rationalize x tolerance)
  (%check-real x)
  (%check-real tolerance)
  (cond ((and (exact? x) (exact? tolerance))
         (%simplest-within x (abs tolerance)))
        ((and (rational? x) (rational? tolerance))
         (inexact (%simplest-within (exact x) (abs (exact tolerance)))))
        ;; An infinity is near only to itself, and an infinite tolerance takes in zero.
        ((rational? tolerance) x)
        ((and (rational? x) (%= tolerance tolerance)) 0.0)
        (else +nan.0)))

(define (%simplest-within x tolerance)
  (let ((low (%- x tolerance))
        (high (%+ x tolerance)))
    (cond ((positive? low) (%simplest-between low high))
          ((negative? high) (%negate (%simplest-between (%negate high) (%negate low))))
          (else 0))))

;; Follows the continued fractions of the positive bounds until they part.
(define (%simplest-between low high)
  (let ((least-integer (ceiling low)))
    (if (%<= least-integer high)
        least-integer
        (let ((whole (%- least-integer 1)))
          (%+ whole
              (%/ 1 (%simplest-between (%/ 1 (%- high whole))
                                       (%/ 1 (%- low whole)))))))))
