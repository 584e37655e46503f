;; Stands in for the `scheme` command, with the Chez Scheme that Racket is built on:
;;
;;     racket -n -t in-racket.rkt -- --libdirs FOLDER --script FILE ARGUMENT ...
;;     racket -n -t in-racket.rkt -- --libdirs FOLDER --program FILE
;;
;; Racket's scheduler and collection policy are switched off, so that only Chez is measured.
(module in-racket '#%kernel
  (#%require ffi/unsafe/vm)
  (define-values (main)
    '(lambda (libdirs-option libraries mode file . arguments)
       (set-timer 0)
       (timer-interrupt-handler void)
       (collect-request-handler (lambda () (collect)))
       (collect-trip-bytes (* 8 1024 1024))
       (enable-type-recovery #t)
       (compile-omit-concatenate-support #f)
       (current-eval compile)
       (current-expand sc-expand)
       (current-generate-id (lambda (name) (gensym (symbol->string name))))
       (enable-arithmetic-left-associative #f)
       (optimize-level 2)
       (interaction-environment (copy-environment (scheme-environment)))
       (library-directories libraries)
       (command-line-arguments arguments)
       (base-exception-handler
        (lambda (condition)
          (display-condition condition (console-error-port))
          (newline (console-error-port))
          (flush-output-port (console-error-port))
          (exit 1)))
       (current-exception-state (create-exception-state))
       (if (string=? mode "--program") (load-program file) (load file))
       (flush-output-port (current-output-port))
       (exit 0)))
  ;; Racket's own definitions hide some of Chez's, except in this environment.
  (apply (vm-eval (list '($primitive eval) (list 'quote main) '(($primitive scheme-environment))))
         (vector->list (current-command-line-arguments))))
