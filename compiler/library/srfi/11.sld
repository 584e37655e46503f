;;; SRFI 11: binding multiple values, which R7RS has.

(define-library (srfi 11)
  (import (scheme base))
  (export let-values let*-values))
