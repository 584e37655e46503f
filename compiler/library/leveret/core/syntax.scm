;;; The derived forms that only wrap their operands in procedures and call the library.
;;; The expander itself has the rest.

;; Whether the program's dialect folds symbols and has # digits.
(define-syntax %r5rs?
  (syntax-rules ()
    ((_) (cond-expand (%r5rs #t) (else #f)))))

(define-syntax parameterize
  (syntax-rules ()
    ((parameterize ((parameter value) ...) first rest ...)
     (%parameterize (list parameter ...)
                    (list value ...)
                    (lambda () first rest ...)))))

;; The handler's second argument raises the condition again, where it was first raised.
(define-syntax guard
  (syntax-rules (else)
    ((guard (name clause ... (else result ...)) first rest ...)
     (%guard (lambda () first rest ...)
             (lambda (name reraise) (cond clause ... (else result ...)))))
    ((guard (name clause ...) first rest ...)
     (%guard (lambda () first rest ...)
             (lambda (name reraise) (cond clause ... (else (reraise))))))))

(define-syntax delay
  (syntax-rules ()
    ((delay expression) (%delayed (lambda () expression)))))

(define-syntax delay-force
  (syntax-rules ()
    ((delay-force expression) (%lazy (lambda () expression)))))

;; Keeps a call out of tail position, so that its errors still name the procedure that makes it.
(define-syntax %answering-for
  (syntax-rules ()
    ((_ call) (let ((result call)) result))))

;; Marks one arm of a conditional as the unusual one, so that the other is compiled at its expense.
(define-syntax %rarely
  (syntax-rules ()
    ((_ expression) (begin (%rare) expression))))
