;;; SRFI 26: specialising some of a procedure's parameters.

(define-library (srfi 26)
  (import (scheme base))
  (export cut cute)
  (begin
    (define-syntax cut
      (syntax-rules ()
        ((_ operator operand ...) (%cutting later () () () operator operand ...))))

    (define-syntax cute
      (syntax-rules ()
        ((_ operator operand ...) (%cutting now () () () operator operand ...))))

    ;; Sorts the parts into bindings to evaluate at once, the parameters, and the call.
    (define-syntax %cutting
      (syntax-rules (<> <...> now later)
        ((_ mode bindings parameters call) (let bindings (lambda parameters call)))
        ((_ mode bindings (parameter ...) (part ...) <...>)
         (let bindings (lambda (parameter ... . rest) (apply part ... rest))))
        ((_ mode bindings parameters call <...> more ...)
         (syntax-error "`<...>` must come last"))
        ((_ mode bindings (parameter ...) (part ...) <> more ...)
         (%cutting mode bindings (parameter ... slot) (part ... slot) more ...))
        ((_ later bindings parameters (part ...) expression more ...)
         (%cutting later bindings parameters (part ... expression) more ...))
        ((_ now (binding ...) parameters (part ...) expression more ...)
         (%cutting now (binding ... (value expression)) parameters (part ... value) more ...))))))
