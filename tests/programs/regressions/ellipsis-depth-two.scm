;;; Nested ellipses match groups of differing lengths, including none.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define-syntax totals
  (syntax-rules () ((_ (name n ...) ...) (list (cons 'name (+ n ...)) ...))))
(show (totals (pears 1 2 3) (figs) (plums 40)))
