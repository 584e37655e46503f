;;; A library for C: `make` builds it, and main.c calls it.

(import (scheme base) (scheme read) (leveret ffi))

(define-export (add (a int64) (b int64)) int64 (+ a b))

;; Each instance has its own.
(define variables '())

(define-export (bind! (name string) (number double)) void
  (set! variables (cons (cons (string->symbol name) number) variables)))

(define operators `((+ . ,+) (- . ,-) (* . ,*) (/ . ,/)))

(define (look-up name table)
  (cdr (or (assq name table) (error "unknown name:" name))))

(define (calculate formula)
  (cond ((symbol? formula) (look-up formula variables))
        ((pair? formula)
         (apply (look-up (car formula) operators) (map calculate (cdr formula))))
        (else formula)))

(define-export (evaluate (formula string)) string
  (number->string (calculate (read (open-input-string formula)))))

(define-export (each-divisor (n uint32) (visit (callback (uint32) void))) void
  (do ((d 1 (+ d 1)))
      ((> d n))
    (when (zero? (remainder n d)) (visit d))))
