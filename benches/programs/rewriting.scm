;;; Symbols and association lists: rewriting terms by rules with pattern variables.

(import (scheme base) (scheme read) (scheme write))

(define variables '(x y z))

;; Arithmetic on numerals such as (next (next zero)), grouped by operator.
(define rules
  '((plus ((plus zero y) y)
          ((plus (next x) y) (next (plus x y))))
    (times ((times zero y) zero)
           ((times (next x) y) (plus y (times x y))))
    (minus ((minus x zero) x)
           ((minus zero y) zero)
           ((minus (next x) (next y)) (minus x y)))
    (factorial ((factorial zero) (next zero))
               ((factorial (next x)) (times (next x) (factorial x))))
    (triangle ((triangle zero) zero)
              ((triangle (next x)) (plus (next x) (triangle x))))))

;; BINDINGS extended so that PATTERN is TERM, or #f.
(define (match pattern term bindings)
  (cond ((not bindings) #f)
        ((pair? pattern)
         (and (pair? term)
              (match (cdr pattern) (cdr term) (match (car pattern) (car term) bindings))))
        ((memq pattern variables)
         (cond ((assq pattern bindings) => (lambda (old) (and (equal? (cdr old) term) bindings)))
               (else (cons (cons pattern term) bindings))))
        (else (and (eq? pattern term) bindings))))

;; The normal form of TEMPLATE, whose variables are bound to normal forms.
(define (normalise template bindings)
  (cond ((pair? template)
         (rewrite (cons (car template)
                        (map (lambda (part) (normalise part bindings)) (cdr template)))))
        ((assq template bindings) => cdr)
        (else template)))

(define (rewrite term)
  (let try ((candidates (cond ((assq (car term) rules) => cdr) (else '()))))
    (cond ((null? candidates) term)
          ((match (caar candidates) term '())
           => (lambda (bindings) (normalise (cadr (car candidates)) bindings)))
          (else (try (cdr candidates))))))

(define (numeral n) (if (= n 0) 'zero `(next ,(numeral (- n 1)))))
(define (value term) (if (eq? term 'zero) 0 (+ 1 (value (cadr term)))))

(define (evaluate n m)
  (value (normalise '(minus (factorial x) (triangle y)) `((x . ,(numeral n)) (y . ,(numeral m))))))

(let* ((n (read))
       (rounds (read)))
  (do ((round 0 (+ round 1)) (total 0 (+ total (evaluate n (modulo round 100)))))
      ((= round rounds) (write total) (newline))))
