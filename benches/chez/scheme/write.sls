;;; The R7RS library (scheme write), for Chez Scheme.

(library (scheme write)
  (export display write write-shared
          (rename (write write-simple)))
  (import (chezscheme))

  (define (write-shared x . port)
    (parameterize ((print-graph #t))
      (apply write x port))))
