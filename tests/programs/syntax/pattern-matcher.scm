;;; A small pattern matcher and a list comprehension: macros of the size that programs have.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define-syntax match
  (syntax-rules ()
    ((_ subject) (error "no match" subject))
    ((_ subject (pattern body ...) clause ...)
     (let* ((value subject)
            (next (lambda () (match value clause ...))))
       (match-one value pattern (begin body ...) (next))))))

(define-syntax match-one
  (syntax-rules (quote ?)
    ((_ value () yes no) (if (null? value) yes no))
    ((_ value (quote datum) yes no) (if (equal? value 'datum) yes no))
    ((_ value (? test pattern) yes no) (if (test value) (match-one value pattern yes no) no))
    ((_ value (first . rest) yes no)
     (if (pair? value)
         (let ((head (car value)) (tail (cdr value)))
           (match-one head first (match-one tail rest yes no) no))
         no))
    ((_ value name yes no) (let ((name value)) yes))))

(define (simplify term)
  (match term
    (('+ '0 tail) (simplify tail))
    (('* '1 next) (simplify next))
    (('+ (? number? head) (? number? value)) (+ head value))
    ((operator . operands) (cons operator (map simplify operands)))
    (other other)))

(show (simplify '(* (+ 0 (* 1 x)) (+ 2 3) (+ y 1))))
(show (guard (e (#t (error-object-irritants e))) (match '(1) (() 'empty) ((a b) 'two))))

(define-syntax collect
  (syntax-rules (for in if)
    ((_ x) (list x))
    ((_ x for name in items more ...)
     (apply append (map (lambda (name) (collect x more ...)) items)))
    ((_ x if test more ...) (if test (collect x more ...) '()))))

(show (collect (cons map list) for map in '(1 2 3) for list in '(1 2 3) if (< map list)))
