;;; The name that R7RS-large gives SRFI 14.

(define-library (scheme charset)
  (import (srfi 14))
  (export-all))
