;;; The name that R7RS-large gives SRFI 133.

(define-library (scheme vector)
  (import (srfi 133))
  (export-all))
