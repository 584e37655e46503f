;;; Raising and handling exceptions, the errors of the library and of generated
;;; code, and the report of one that nothing handles.

(define-record-type error-object
  (%make-error kind message irritants)
  error-object?
  (kind %error-kind)
  (message error-object-message)
  (irritants error-object-irritants))

(define (file-error? x) (and (error-object? x) (%eq? (%error-kind x) 'file)))
(define (read-error? x) (and (error-object? x) (%eq? (%error-kind x) 'read)))
(define (%arity-error? x) (and (error-object? x) (%eq? (%error-kind x) 'arity)))

;;;; Handlers

(define (with-exception-handler handler thunk)
  (%check-procedure handler)
  (%call-in (%with-handlers (%cons handler (%environment-handlers %dynamic))) thunk))

(define (raise-continuable payload)
  (let ((handlers (%environment-handlers %dynamic)))
    (if (%null? handlers)
        (%report-uncaught payload)
        (%call-in (%with-handlers (%cdr handlers))
                  (lambda () ((%car handlers) payload))))))

(define (raise payload)
  (let ((handlers (%environment-handlers %dynamic)))
    (when (%null? handlers) (%report-uncaught payload))
    (set! %dynamic (%with-handlers (%cdr handlers)))
    ((%car handlers) payload)
    (error "a handler returned, but the program cannot continue after:" payload)))

(define (error message . irritants)
  (raise (%make-error #f message irritants)))

;; The clauses run in the guard's dynamic environment. If none applies, `reraise`
;; goes back to where the exception was raised, and raises it to the next handler.
(define (%guard body clauses)
  ((%call/1cc
    (lambda (leave)
      (let ((result
             (with-exception-handler
              (lambda (payload)
                ((%call/1cc
                  (lambda (go-back)
                    (define (reraise) (go-back (lambda () (raise-continuable payload))))
                    (leave (lambda () (clauses payload reraise)))))))
              body)))
        (lambda () result))))))

;;;; Errors of the library

(define (%raise-blaming kind message irritants)
  (let ((name (%blame (%frame))))
    (raise (%make-error kind (if name (string-append name ": " message) message) irritants))))

(define (%fail-as kind message . irritants) (%raise-blaming kind message irritants))
(define (%fail message . irritants) (%raise-blaming #f message irritants))

(define (%wrong-type x expected)
  (%fail (string-append "expected " expected ", got") x))

;;;; What generated code calls: see compiler/cps/src/hooks.rs

(define (%poll)
  (let ((fault (%collect (%frame))))
    (when fault
      (let ((message (%car (%cdr fault))) (irritants (%cdr (%cdr fault))))
        (if (%car fault)
            (%raise-blaming #f message irritants)
            (raise (%make-error #f message irritants)))))))

;; Moves the frames to the heap, and returns into them on an empty stack.
(define (%stack-overflow)
  (%capture-frames (%frame))
  (%resume #f))

(define (%finish)
  (%tell-scheduler 'finish #f)
  (%flush-all)
  0)

(define (%check-failed x types) (%wrong-type x (%describe-types types)))
(define (%bad-byte x) (%wrong-type x "a byte, from 0 to 255"))
(define (%unbound name) (error "unbound variable:" name))

;; The name is in a pair if only `eval` could have defined it.
(define (%undefined value name)
  (if (%pair? name)
      (%unbound (%car name))
      (error "variable used before its definition:" name)))

(define (%bad-index index length)
  (%fail (string-append "index out of range for length " (number->string length) ":") index))

(define (%wrong-record x key)
  (%wrong-type x (string-append "a record of type " (%record-type-name key))))

;; The consumer of multiple values is a procedure with no name, unless the
;; optimiser has dissolved it. The error must be the same either way.
(define (%wrong-value-count result count)
  (%wrong-argument-count #f
                         (string-append (number->string count)
                                        (if (%eq? count 1) " argument" " arguments"))
                         (length (%values->list result))))

(define (%wrong-argument-count name expected count)
  (let* ((plural? (%eq? (%string-ref expected (%fx- (%string-length expected) 1)) #\s))
         (message
          (if name
              (string-append name ": expected " expected ", got")
              (string-append "expected " expected (if plural? " or values" " or value") ", got"))))
    (raise (%make-error 'arity message (list count)))))

;;;; Uncaught exceptions

(define (%describe-exception payload port)
  (cond ((error-object? payload) (%describe-error payload 4 port))
        (else
         (write-string "uncaught exception: " port)
         (%write-abridged payload port))))

;; A dialect with a notation of its own has irritants written in that.
(define %irritant-writer #f)
(define (%use-irritant-writer! writer) (set! %irritant-writer writer))

(define (%write-irritant x port)
  (if %irritant-writer (%irritant-writer x port) (%write-abridged x port)))

;; An error among the irritants is put into words too, to a limited depth.
(define (%describe-error error depth port)
  (define (describe-all irritants)
    (when (%pair? irritants)
      (write-string " " port)
      (if (and (error-object? (%car irritants)) (%fx> depth 0))
          (%describe-error (%car irritants) (%fx- depth 1) port)
          (%write-irritant (%car irritants) port))
      (describe-all (%cdr irritants))))
  (let ((message (error-object-message error))
        (irritants (error-object-irritants error)))
    (if (%string? message) (write-string message port) (%write-abridged message port))
    ;; Many programs follow R6RS, where a procedure's name comes before the message.
    (cond ((and (%symbol? message) (%pair? irritants) (%string? (%car irritants)))
           (write-string ": " port)
           (write-string (%car irritants) port)
           (describe-all (%cdr irritants)))
          (else (describe-all irritants)))))

(define (%write-report heading payload backtrace)
  (write-string heading %standard-error)
  (%describe-exception payload %standard-error)
  (newline %standard-error)
  (write-string backtrace %standard-error))

(define %failure-status 70)

(define (%report-uncaught payload)
  (define (handling handler thunk)
    (%call-in (%with-handlers (list handler)) thunk))
  (define (report . ignored)
    (handling (lambda (ignored) (%exit %failure-status))
              (lambda ()
                (%write-report "error: " payload backtrace)
                (%exit %failure-status))))
  (define backtrace (%backtrace (%frame)))
  ;; The report matters more than output that cannot be written.
  (handling report (lambda () (%flush-all) (report)))
  (%unreachable))
