;;; The name that R7RS-large gives SRFI 125.

(define-library (scheme hash-table)
  (import (srfi 125))
  (export-all))
