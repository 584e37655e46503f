;;; Symbolic differentiation and evaluation, with `eq?`, `equal?` and association lists.

(import (scheme base) (scheme write))

(define (first-operand form) (car (cdr form)))
(define (second-operand form) (car (cdr (cdr form))))

(define (make-sum a b)
  (cond ((equal? a 0) b) ((equal? b 0) a) (else (list '+ a b))))

(define (make-product a b)
  (cond ((or (equal? a 0) (equal? b 0)) 0) ((equal? a 1) b) ((equal? b 1) a) (else (list '* a b))))

(define (derive form name)
  (cond ((not (pair? form)) (if (eq? form name) 1 0))
        ((eq? (car form) '+)
         (make-sum (derive (first-operand form) name) (derive (second-operand form) name)))
        (else (make-sum (make-product (derive (first-operand form) name) (second-operand form))
                        (make-product (first-operand form) (derive (second-operand form) name))))))

(define (lookup name bindings)
  (if (eq? (car (car bindings)) name)
      (car (cdr (car bindings)))
      (lookup name (cdr bindings))))

(define (value form bindings)
  (cond ((number? form) form)
        ((symbol? form) (lookup form bindings))
        (else (let ((a (value (first-operand form) bindings))
                    (b (value (second-operand form) bindings)))
                (modulo (if (eq? (car form) '+) (+ a b) (* a b)) 1000003)))))

(define polynomial '(* (+ (* x y) 3) (* (+ x (* z z)) (* (+ (* x x) y) (+ (* 7 x) (* y z))))))

(define (rounds count sum)
  (if (= count 0)
      sum
      (rounds (- count 1)
              (value (derive (derive (derive polynomial 'x) 'y) 'x)
                     (list (list 'z 5) (list 'y sum) (list 'x count))))))

(display (rounds 250000 1))
(newline)
