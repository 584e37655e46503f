;;; The name that R7RS-large gives SRFI 1.

(define-library (scheme list)
  (import (srfi 1))
  (export-all))
