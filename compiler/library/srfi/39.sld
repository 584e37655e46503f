;;; SRFI 39: parameters. Those of R7RS are the same, and so can be set too.

(define-library (srfi 39)
  (import (scheme base))
  (export make-parameter parameterize))
