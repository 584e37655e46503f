;;; The name that R7RS-large gives SRFI 41.

(define-library (scheme stream)
  (import (srfi 41))
  (export-all))
