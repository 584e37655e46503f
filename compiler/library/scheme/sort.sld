;;; The name that R7RS-large gives SRFI 132.

(define-library (scheme sort)
  (import (srfi 132))
  (export-all))
