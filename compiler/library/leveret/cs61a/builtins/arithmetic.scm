;;; Arithmetic as Python does it, except that a whole result is always an integer. Where no operand
;;; can be a float, the compiler calls the core's `+`, `-` and `*` instead.

(define-syntax whole
  (syntax-rules ()
    ((_ number)
     (let ((result number))
       (if (%fixnum? result) result (%rarely (%whole result)))))))

(define (%whole x)
  (cond ((not (%flonum? x)) x)
        ((%fl< (%flabs x) 1e18)
         (let ((integer (%flonum->fixnum x)))
           (if (%fl= (%fixnum->flonum integer) x) integer x)))
        ((%flonum-finite? x) (%number->exact x))
        (else x)))

(define-syntax operand
  (syntax-rules ()
    ((_ index x) (if (%number? x) x (%bad-operand index x)))))

;; The hooks report the first two operands.
(define-syntax define-fold
  (syntax-rules ()
    ((_ name combine clause ...)
     (define name
       (case-lambda
         ((a b) (whole (combine a b)))
         ((a b c) (whole (combine (combine a b) (operand 2 c))))
         clause ...
         ((first . others)
          (let next ((result first) (rest others) (index 1))
            (if (%pair? rest)
                (let ((x (%car rest)))
                  (next (combine result (operand index x)) (%cdr rest) (%fx+ index 1)))
                (whole result)))))))))

(define-fold + %+ ((a) (whole (operand 0 a))) (() 0))
(define-fold * %* ((a) (whole (operand 0 a))) (() 1))
(define-fold - %- ((a) (whole (%- 0 (operand 0 a)))))
(define-fold / %true-divide ((a) (whole (%true-divide 1 (operand 0 a)))))

;; Gives an integer only where the float would be that same number.
(define (%true-divide a b)
  (if (and (%flonum-sized? a) (%fixnum? b) (%fx< 0 b) (%eq? (%remainder a b) 0))
      (%quotient a b)
      (%float-divide a b)))

(define (%float-divide a b)
  (operand 0 a)
  (cond ((%= (operand 1 b) 0) (%complain "division by zero"))
        ((or (%flonum? a) (%flonum? b) (and (%flonum-sized? a) (%flonum-sized? b)))
         (%fl/ (%to-flonum a) (%to-flonum b)))
        (else (%finite-float (%to-flonum (%/ a b))))))

(define (%check-finite x)
  (unless (%flonum-finite? (%to-flonum x))
    (%complain "the result of " (%culprit) " is too large for a float")))

(define (%finite-float x)
  (%check-finite x)
  x)

(define (= a b) (%= a b))
(define (< a b) (%< a b))
(define (> a b) (%> a b))
(define (<= a b) (%<= a b))
(define (>= a b) (%>= a b))

(define-syntax define-parity
  (syntax-rules ()
    ((_ name bit)
     (define (name n)
       (if (%fixnum? n) (%eq? (%fxand n 1) bit) (%rarely (%parity? n bit)))))))

(define-parity even? 0)
(define-parity odd? 1)

(define (%parity? n bit)
  (and (integer? (operand 0 n)) (%= (%modulo n 2) bit)))

(define (expt base power)
  (if (and (%exact-integer? base) (%exact-integer? power) (%<= 0 power))
      (core:expt base power)
      (%rarely (%float-power (%float 0 base) (%float 1 power)))))

;; Through the general primitive, or the optimiser would guess that every power is a float.
(define (%float-power base power)
  (when (and (%fl= base 0.0) (%fl< power 0.0)) (%complain "division by zero"))
  (let ((result (%number-expt base power)))
    (cond ((%complex? result) (%outside-domain))
          ((and (%flonum-finite? base) (%flonum-finite? power)) (%check-finite result) result)
          (else result))))

(define-syntax define-rounding
  (syntax-rules ()
    ((_ name on-floats)
     (define (name x)
       (cond ((%exact-integer? x) x)
             ((%flonum-finite? (%float 0 x)) (exact (on-floats x)))
             (else (%complain "cannot convert " (%shown x) " to an integer")))))))

(define-rounding floor %flfloor)
(define-rounding ceil %flceiling)
(define-rounding trunc %fltruncate)
