;;; A library whose declarations come from other files, for inclusion.scm.

(define-library (parts assembled)
  (include-library-declarations "declarations.inc")
  (cond-expand
    ((library (parts missing)) (import (parts missing)))
    (else (begin (define edition 'plain)))))
