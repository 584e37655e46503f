;;; In a `cs61a` program, generated code calls these in place of the core's procedures of the same
;;; names (see compiler/cps/src/hooks.rs). So the inline paths are those of any other program.

(define-library (leveret cs61a hooks)
  (import (leveret core) (prefix (leveret core) core:) (leveret cs61a support))
  (export %add %check-failed %equal-numbers? %generic-modulo %generic-quotient %generic-remainder
          %less-or-equal? %less? %multiply %subtract %unbound %undefined %wrong-argument-count)
  (begin
    (define (%check-failed x types)
      (if (%string=? (%describe-types types) "a procedure")
          (%complain (if (pair? x) "pair" (%type-name x)) " is not callable: " (%shown x))
          (%bad-argument 0 x)))

    (define (%unbound name) (%unknown name))
    (define (%undefined value name) (%unknown name))

    ;; The name of a procedure of the user's is its source.
    (define (%wrong-argument-count name expected count)
      (%complain (if (and name (not (eq? (string-ref name 0) #\()))
                     (string-append "incorrect number of arguments: #[" name "]")
                     "Incorrect number of arguments to function call")
                 ": expected " expected ", got " (number->string count)))

    ;; The compiler turns `>` and `>=` round.
    (define (%not-numbers a b)
      (let* ((reversed? (eq? (string-ref (%culprit) 0) #\>))
             (first (if reversed? b a)))
        (if (number? first) (%bad-operand 1 (if reversed? a b)) (%bad-operand 0 first))))

    (define-syntax define-on-numbers
      (syntax-rules ()
        ((_ (name a b) result)
         (define (name a b)
           (if (and (number? a) (number? b)) result (%not-numbers a b))))))

    (define-on-numbers (%add a b) (core:%add a b))
    (define-on-numbers (%subtract a b) (core:%subtract a b))
    (define-on-numbers (%multiply a b) (core:%multiply a b))
    (define-on-numbers (%equal-numbers? a b) (core:%equal-numbers? a b))
    (define-on-numbers (%less? a b) (core:%less? a b))
    (define-on-numbers (%less-or-equal? a b) (core:%less-or-equal? a b))

    ;; Floats need not be whole. Scaled by both denominators they are, and so divide exactly.
    (define-syntax define-division
      (syntax-rules ()
        ((_ name on-integers scaled?)
         (define-on-numbers (name n d)
           (cond ((zero? d) (%complain "division by zero"))
                 ((not (or (%flonum? n) (%flonum? d))) (on-integers n d))
                 (else
                  (let* ((n (exact n)) (d (exact d))
                         (scale (* (denominator n) (denominator d)))
                         (result (on-integers (* n scale) (* d scale))))
                    (inexact (if scaled? (/ result scale) result)))))))))

    (define-division %generic-quotient %integer-quotient #f)
    (define-division %generic-remainder %integer-remainder #t)
    (define-division %generic-modulo %integer-modulo #t)))
