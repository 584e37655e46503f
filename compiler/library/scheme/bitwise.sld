;;; The name that R7RS-large gives SRFI 151.

(define-library (scheme bitwise)
  (import (srfi 151))
  (export-all))
