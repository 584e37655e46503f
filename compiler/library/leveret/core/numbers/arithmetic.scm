;;; Sums, differences, products, quotients and powers. A call with few arguments selects its
;;; clause at compile time, and so makes no list.

;; Combines the numbers from the left, starting with first.
(define-syntax %fold-numbers
  (syntax-rules ()
    ((_ combine first numbers)
     (let loop ((result first) (rest numbers))
       (if (%null? rest)
           result
           (loop (combine result (%car rest)) (%cdr rest)))))))

;; Defines a procedure that combines two numbers or more from the left. The clauses take fewer.
(define-syntax %define-fold
  (syntax-rules ()
    ((_ name combine clause ...)
     (define name
       (case-lambda
         ((a b) (combine a b))
         ((a b c) (combine (combine a b) c))
         ((a b c d) (combine (combine (combine a b) c) d))
         clause ...
         ((a . rest) (%fold-numbers combine a rest)))))))

(define +
  (case-lambda
    ((a b) (%+ a b))
    ((a b c) (%+ (%+ a b) c))
    ((a b c d) (%+ (%+ (%+ a b) c) d))
    ((a b c d e) (%+ (%+ (%+ (%+ a b) c) d) e))
    ((a b c d e f) (%+ (%+ (%+ (%+ (%+ a b) c) d) e) f))
    ((a) (%check-number a) a)
    (() 0)
    ((a . rest) (%fold-numbers %+ a rest))))

(define *
  (case-lambda
    ((a b) (%* a b))
    ((a b c) (%* (%* a b) c))
    ((a b c d) (%* (%* (%* a b) c) d))
    ((a b c d e) (%* (%* (%* (%* a b) c) d) e))
    ((a b c d e f) (%* (%* (%* (%* (%* a b) c) d) e) f))
    ((a) (%check-number a) a)
    (() 1)
    ((a . rest) (%fold-numbers %* a rest))))

(define -
  (case-lambda
    ((a b) (%- a b))
    ((a) (%negate a))
    ((a b c) (%- (%- a b) c))
    ((a b c d) (%- (%- (%- a b) c) d))
    ((a . rest) (%fold-numbers %- a rest))))

(define /
  (case-lambda
    ((a b) (%/ a b))
    ((a) (if (%flonum? a) (%fl/ 1.0 a) (%/ 1 a)))
    ((a b c) (%/ (%/ a b) c))
    ((a b c d) (%/ (%/ (%/ a b) c) d))
    ((a . rest) (%fold-numbers %/ a rest))))

;; Subtracting from zero would lose the sign of a zero.
(define (%negate z) (%* z -1))

(define (abs x)
  (cond ((%fixnum? x) (if (%fx< x 0) (%- 0 x) x))
        ((%flonum? x) (%flabs x))
        (else (%rarely (%exact-abs x)))))

(define (%exact-abs x)
  (if (%real-less? x 0) (%number-subtract 0 x) x))

(define (square z)
  (%* z z))

(define (expt base power)
  (cond ((%eq? power 2) (%* base base))
        ((%flonum? base) (%flonum-expt base power))
        (else (%number-expt base power))))

(define (%flonum-expt base power)
  (cond ((%flonum-sized? power) (%flexpt base (%fixnum->flonum power)))
        ((and (%flonum? power) (%fl<= 0.0 base)) (%flexpt base power))
        (else (%number-expt base power))))
