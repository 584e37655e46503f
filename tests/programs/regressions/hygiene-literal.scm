;;; A literal of a macro does not match a local variable of the same name.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define-syntax route
  (syntax-rules (via) ((_ via x) 'keyword) ((_ other x) 'plain)))
(show (route via 1))
(show (let ((via 0)) (route via 1)))
(show (let ((else #f)) (cond (else 'taken) (#t 'skipped))))
