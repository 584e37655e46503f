;;; Arithmetic on integers of any size and on floats. The names with $ take only floats; the others
;;; take either, so + and PLUS are alike.

(define (%divide-floats a b)
  (if (%fl= b 0.0) (%fail "division by zero") (%fl/ a b)))

;; Of two integers, the quotient is an integer.
(define-syntax divide
  (syntax-rules ()
    ((_ dividend divisor)
     (let ((a dividend) (b divisor))
       (if (or (%flonum? a) (%flonum? b)) (%divide-inexactly a b) (%quotient a b))))))

(define (%divide-inexactly a b) (%divide-floats (%to-flonum a) (%to-flonum b)))

(%define-fold PLUS %+ ((x) (+ x)) (() 0))
(%define-fold TIMES %* ((x) (+ x)) (() 1))
(%define-fold DIFFERENCE %- ((x) (+ x)) (() 0))
(%define-fold QUOTIENT divide ((x) (+ x)) (() 1))
(%define-fold / divide ((x) (divide 1 x)) (() 1))
(%define-fold +$ %fl+ ((x) (%fl* x 1.0)) (() 0.0))
(%define-fold *$ %fl* ((x) (%fl* x 1.0)) (() 1.0))
(%define-fold -$ %fl- ((x) (%flnegate x)) (() 0.0))
(%define-fold /$ %divide-floats ((x) (%divide-floats 1.0 x)) (() 1.0))

(define (*DIF a b) (%- a b))
(define (*QUO a b) (divide a b))
(define (1+ x) (%+ x 1))
(define (1- x) (%- x 1))
(define (ADD1 x) (%+ x 1))
(define (SUB1 x) (%- x 1))
(define (1+$ x) (%fl+ x 1.0))
(define (1-$ x) (%fl- x 1.0))
(define (MINUS x) (%negate x))
(define (ABS x) (abs x))
(define (|\\| a b) (%remainder a b))
(define (REMAINDER a b) (%remainder a b))
(define (|\\\\| a b) (gcd a b))
(define (GCD a b) (gcd a b))

(define MAX
  (case-lambda
    ((a b) (%larger a b))
    ((a . rest) (%fold-numbers %larger (+ a) rest))))

(define MIN
  (case-lambda
    ((a b) (%smaller a b))
    ((a . rest) (%fold-numbers %smaller (+ a) rest))))

;;;; Powers and other functions

;; The dialect has neither ratios nor complex numbers.
(define (%real-result z argument)
  (cond ((%complex? z) (%fail "no real result for" argument))
        ((%ratio? z) (truncate z))
        (else z)))

(define (EXPT base power) (%real-result (expt base power) base))
(define (^ base power) (%real-result (expt base power) base))
(define (^$ base power) (%real-result (expt (%fl* base 1.0) power) base))

(define (FLOAT x) (%to-flonum x))
(define (FIX x) (exact (floor x)))

(define (SQRT x)
  (let ((float (%to-flonum x)))
    (if (%fl< float 0.0) (%fail "no real result for" x) (%flsqrt float))))

(define (LOG x)
  (let ((float (%to-flonum x)))
    (if (%fl<= float 0.0) (%fail "no real result for" x) (%fllog float))))

(define (EXP x) (%flexp (%to-flonum x)))
(define (SIN x) (%flsin (%to-flonum x)))
(define (COS x) (%flcos (%to-flonum x)))

;; From zero to a whole turn.
(define (ATAN y x)
  (let ((angle (%flatan2 (%to-flonum y) (%to-flonum x))))
    (if (%fl< angle 0.0) (%fl+ angle 6.283185307179586) angle)))

(define (RANDOM limit) (random limit))

;;;; Comparisons

(define-syntax define-ordering
  (syntax-rules ()
    ((_ name holds?)
     (define name
       (case-lambda
         ((a b) (truth (holds? a b)))
         ((a b . rest) (truth (%chained? (lambda (a b) (holds? a b)) a (cons b rest)))))))))

(define-ordering = %=)
(define-ordering < %<)
(define-ordering > %>)
(define-ordering LESSP %<)
(define-ordering GREATERP %>)

(define (ZEROP x) (truth (%= x 0)))
(define (PLUSP x) (truth (%< 0 x)))
(define (MINUSP x) (truth (%< x 0)))
(define (ODDP n) (truth (odd? n)))
