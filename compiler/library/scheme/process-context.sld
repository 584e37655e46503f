;;; The command line, the environment and the ways to end a program.

(define-library (scheme process-context)
  (import (leveret core))
  (export command-line emergency-exit exit get-environment-variable get-environment-variables)
  (begin
    (define (command-line) (%command-line))
    (define (get-environment-variable name) (%environment-variable name))
    (define (get-environment-variables) (%environment-variables))

    (define exit
      (case-lambda
        (() (exit #t))
        ((status) (%unwind-all) (%flush-and-exit status))))

    ;; Skips the `dynamic-wind` handlers, but loses no output.
    (define emergency-exit
      (case-lambda
        (() (%flush-and-exit #t))
        ((status) (%flush-and-exit status))))))
