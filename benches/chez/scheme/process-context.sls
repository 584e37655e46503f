;;; The R7RS library (scheme process-context), for Chez Scheme.

(library (scheme process-context)
  (export command-line exit
          (rename (exit emergency-exit)
                  (getenv get-environment-variable)))
  (import (rename (chezscheme) (exit chez:exit)))

  (define exit
    (case-lambda
      (() (chez:exit 0))
      ((status) (chez:exit (case status ((#t) 0) ((#f) 1) (else status)))))))
