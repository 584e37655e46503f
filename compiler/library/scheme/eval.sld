;;; Evaluating data as code.

(define-library (scheme eval)
  (import (leveret host))
  (export environment eval))
