;;; The functions of Python's `math` module, whose results are always floats.

(define (%float index x)
  (cond ((%flonum? x) x)
        ((%fixnum? x) (%fixnum->flonum x))
        ((%flonum-finite? (%to-flonum (operand index x))) (%to-flonum x))
        (else (%complain "int too large to convert to float"))))

(define (%outside-domain) (%complain "math domain error"))

(define (%defined result)
  (if (%fl= result result) result (%outside-domain)))

;; A NaN or an infinity may only come from another.
(define-syntax define-function
  (syntax-rules ()
    ((_ name function on-infinity)
     (define (name argument)
       (let* ((x (%float 0 argument)) (result (function x)))
         (cond ((%flonum-finite? result) result)
               ((not (%fl= x x)) result)
               ((%flonum-finite? x) (on-infinity (%defined result)))
               (else (%defined result))))))))

(define (%pole result) (%outside-domain))

(define-function sqrt %flsqrt %pole)
(define-function sin %flsin %pole)
(define-function cos %flcos %pole)
(define-function tan %fltan %pole)
(define-function asin %flasin %pole)
(define-function acos %flacos %pole)
(define-function atan %flatan %pole)
(define-function sinh %flsinh %finite-float)
(define-function cosh %flcosh %finite-float)
(define-function tanh %fltanh %pole)
(define-function asinh %flasinh %pole)
(define-function acosh %flacosh %pole)
(define-function atanh %flatanh %pole)
(define-function log1p %fllog1p %pole)

;; An integer too large for a float is split into a fraction and a power of two.
(define-syntax logarithm
  (syntax-rules ()
    ((_ function index x)
     (cond ((%<= (operand index x) 0) (%outside-domain))
           ((and (%bignum? x) (not (%flonum-finite? (%to-flonum x))))
            (let ((bits (%magnitude-length x)))
              (%fl+ (function (%to-flonum (%/ x (core:expt 2 bits))))
                    (%fl* (function 2.0) (%fixnum->flonum bits)))))
           (else (function (%to-flonum x)))))))

(define (log2 x) (logarithm %fllog2 0 x))
(define (log10 x) (logarithm %fllog10 0 x))

(define log
  (case-lambda
    ((x) (logarithm %fllog 0 x))
    ((x base) (%float-divide (logarithm %fllog 0 x) (logarithm %fllog 1 base)))))

(define (degrees x) (%fl* (%float 0 x) (%fl/ 180.0 3.141592653589793)))
(define (radians x) (%fl* (%float 0 x) (%fl/ 3.141592653589793 180.0)))
(define (atan2 y x) (%flatan2 (%float 0 y) (%float 1 x)))

;; The reciprocal tells the sign of a zero.
(define (copysign size sign)
  (let ((size (%flabs (%float 0 size))) (sign (%float 1 sign)))
    (if (or (%fl< sign 0.0) (%fl< (%fl/ 1.0 sign) 0.0)) (%flnegate size) size)))
