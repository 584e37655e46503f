;;; The name that R7RS-large gives SRFI 143.

(define-library (scheme fixnum)
  (import (srfi 143))
  (export-all))
