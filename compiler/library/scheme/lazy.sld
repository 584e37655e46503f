;;; Promises.

(define-library (scheme lazy)
  (import (leveret core))
  (export delay delay-force force make-promise promise?))
