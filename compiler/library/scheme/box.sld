;;; The name that R7RS-large gives SRFI 111.

(define-library (scheme box)
  (import (srfi 111))
  (export-all))
