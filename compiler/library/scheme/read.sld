;;; Reading data.

(define-library (scheme read)
  (import (leveret core))
  (export read)
  (include "read.scm"))
