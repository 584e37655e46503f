;;; A stack that counts its pushes, for libraries.scm.

(define-library (parts stack)
  (import (scheme base))
  (export make-stack stack? stack-items)
  (begin
    (define-record-type stack (wrap items) stack? (items stack-items set-stack-items!))
    (define (make-stack) (wrap '())))
  (import (parts tally))
  (export push! pop! bump!)
  (include "stack-operations.inc")
  (begin (bump!)))
