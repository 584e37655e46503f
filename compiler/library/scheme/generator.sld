;;; The name that R7RS-large gives SRFI 158.

(define-library (scheme generator)
  (import (srfi 158))
  (export-all))
