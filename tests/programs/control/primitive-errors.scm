;;; Misused primitives raise errors that guard catches, even where the optimiser can see the misuse.

(import (scheme base) (scheme write))

;; Prints the expression with `error`, or with the value that it should not have had.
(define-syntax expect-errors
  (syntax-rules ()
    ((_ expression ...)
     (begin (report 'expression (lambda () expression)) ...))))

(define (report expression thunk)
  (write expression)
  (display " => ")
  (write (guard (e ((error-object? e) 'error)) (thunk)))
  (newline))

(define word 'word)
(define empty '())
(define v (vector 1 2 3))
(define s (string #\a #\b))
(define b (bytevector 1 2))
(define (one x) x)

(expect-errors
 (car empty) (cdr 5) (cadr (list 1)) (set-car! v 1) (set-cdr! empty 1)
 (length (cons 1 2)) (reverse 5) (list-tail (list 1) 2) (assq word (list 1))
 (+ 1 word) (- s) (* 1.5 empty) (* 0 word) (+ word 0) (< 1 word) (= s s) (zero? word) (even? 1.5)
 (/ 1 0) (quotient 1 0) (remainder 1 0) (modulo 1 0) (exact (/ 0.0 0.0))
 (vector-ref v 3) (vector-ref v -1) (vector-ref v 1.0) (vector-ref v (expt 2 70))
 (vector-ref s 0) (vector-set! v 3 0) (vector-length empty) (make-vector -1)
 (string-ref s 2) (string-set! s 0 65) (string-length word) (substring s 2 1) (string-append s 1)
 (bytevector-u8-ref b 2) (bytevector-u8-set! b 0 256) (bytevector-u8-set! b 0 -1)
 (char->integer 65) (integer->char -1) (integer->char 55296) (symbol->string s)
 (word 1) (v 0) (apply one empty) (apply one 1 2 empty) (apply + 1 2) (map cons (list 1)))

(write (list v s (bytevector-u8-ref b 0)))
(newline)
