;;; Evaluating a file.

(define-library (scheme load)
  (import (leveret host))
  (export load))
