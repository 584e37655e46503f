;;; Procedures that dispatch on their number of arguments.

(define-library (scheme case-lambda)
  (import (leveret core))
  (export case-lambda))
