;;; Comparisons and extremes.

;; Defines a comparison of each argument with the next. Those after a pair that fails are still
;; checked, so that a wrong type is an error wherever it stands.
(define-syntax %define-numeric-comparison
  (syntax-rules ()
    ((_ name holds? check)
     (define name
       (case-lambda
         ((a b) (holds? a b))
         ((a b c)
          (if (holds? a b)
              (holds? b c)
              (begin (check c) #f)))
         ((a b c d)
          (cond ((not (holds? a b)) (check c) (check d) #f)
                ((holds? b c) (holds? c d))
                (else (check d) #f)))
         ((a) (check a) #t)
         ((a . rest)
          (let loop ((previous a) (rest rest) (so-far #t))
            (if (%null? rest)
                so-far
                (let ((next (%car rest)))
                  (loop next (%cdr rest) (and (holds? previous next) so-far)))))))))))

(%define-numeric-comparison = %= %check-number)
(%define-numeric-comparison < %< %check-real)
(%define-numeric-comparison > %> %check-real)
(%define-numeric-comparison <= %<= %check-real)
(%define-numeric-comparison >= %>= %check-real)

(%define-fold max %larger ((a) (%check-real a) a))
(%define-fold min %smaller ((a) (%check-real a) a))

(define (%larger a b)
  (cond ((and (%fixnum? a) (%fixnum? b)) (if (%fx< a b) b a))
        ((and (%flonum? a) (%flonum? b)) (%flonum-larger a b))
        (else (%rarely (%mixed-larger a b)))))

(define (%smaller a b)
  (cond ((and (%fixnum? a) (%fixnum? b)) (if (%fx< b a) b a))
        ((and (%flonum? a) (%flonum? b)) (%flonum-smaller a b))
        (else (%rarely (%mixed-smaller a b)))))

;; If neither comparison holds, one operand is a NaN, and so is the sum.

(define (%flonum-larger a b)
  (cond ((%fl< a b) b)
        ((%fl<= b a) a)
        (else (%fl+ a b))))

(define (%flonum-smaller a b)
  (cond ((%fl< b a) b)
        ((%fl<= a b) a)
        (else (%fl+ a b))))

;; One inexact operand makes the result inexact, even if the other is chosen.

(define (%mixed-larger a b)
  (cond ((or (%flonum? a) (%flonum? b)) (%flonum-larger (%to-flonum a) (%to-flonum b)))
        ((%real-less? a b) b)
        (else a)))

(define (%mixed-smaller a b)
  (cond ((or (%flonum? a) (%flonum? b)) (%flonum-smaller (%to-flonum a) (%to-flonum b)))
        ((%real-less? b a) b)
        (else a)))
