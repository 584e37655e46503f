;;; Errors, in the words of the course's interpreter. No program can catch one, so each is only text.

(define (%complain . parts) (error (%string-concatenate parts)))

;; The built-in that the program called. Using its frame also keeps a procedure that reports an error
;; from being merged into a loop, which would then be too large to unroll.
(define-syntax %culprit
  (syntax-rules ()
    ((_) (or (%blame (%frame)) "a built-in"))))

(define (%type-name x)
  (cond ((null? x) "nil")
        ((pair? x) "Pair")
        ((%flonum? x) "float")
        ((number? x) "int")
        ((symbol? x) "symbol")
        ((string? x) "string")
        ((boolean? x) "bool")
        ((%promise? x) "Promise")
        ((%unspecified? x) "undefined")
        (else "procedure")))

(define (%bad-argument index x)
  (%complain "argument " (number->string index) " of " (%culprit)
             " has wrong type (" (%type-name x) ")"))

(define (%bad-operand index x)
  (%complain "operand " (number->string index) " (" (%shown x) ") is not a number"))

(define (%unknown name) (%complain "unknown identifier: " (symbol->string name)))

(define (%wrong-count required takes-more? count)
  (%complain "Incorrect number of arguments to function call: expected "
             (if takes-more? "at least " "") (number->string required)
             (if (eq? required 1) " argument" " arguments") ", got " (number->string count)))

(define (%malformed problem form) (%complain problem ": " (%shown form)))

;;;; Going on after an error

(define (%put-error payload)
  (let ((port (open-output-string)))
    (%describe-exception payload port)
    (%put-text (string-append (if %mid-line? "\nError: " "Error: ") (get-output-string port) "\n"))))

;; Calls `leave`, which does not return, with a thunk that writes the backtrace.
(define (%on-error leave thunk)
  (with-exception-handler
   (lambda (payload)
     (let ((backtrace (%backtrace (%frame))))
       (%put-error payload)
       (leave (lambda () (write-string backtrace %standard-error)))))
   thunk))

(define (%reporting-errors thunk)
  (%call/1cc (lambda (resume)
               (%on-error (lambda (explain)
                            (%flush-all)
                            (explain)
                            (resume #f))
                          thunk))))

(define (%run-at-prompt thunk)
  (%on-error %abandon-form (lambda () (%show-value (thunk))))
  (%unspecified))
