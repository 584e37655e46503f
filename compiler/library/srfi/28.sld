;;; SRFI 28: basic format strings. The procedure is SRFI 48's, which knows more directives.

(define-library (srfi 28)
  (import (srfi 48))
  (export format))
