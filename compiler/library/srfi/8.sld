;;; SRFI 8: binding multiple values.

(define-library (srfi 8)
  (import (leveret core))
  (export receive)
  (begin
    (define-syntax receive
      (syntax-rules ()
        ((receive formals producer first rest ...)
         (let-values ((formals producer)) first rest ...))))))
