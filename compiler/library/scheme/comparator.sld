;;; The name that R7RS-large gives SRFI 128.

(define-library (scheme comparator)
  (import (srfi 128))
  (export-all))
