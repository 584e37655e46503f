;;; Compares expressions with the values or the errors that they should give.

(define-library (parts check)
  (import (scheme base) (scheme write))
  (export check)
  (begin
    ;; Several values are a list, and an error is its message.
    (define (outcome thunk)
      (guard (condition ((error-object? condition) (error-object-message condition)))
        (call-with-values thunk (lambda all (if (= (length all) 1) (car all) all)))))

    (define (compare topic cases)
      (for-each (lambda (case)
                  (let ((got (outcome (cadr case))))
                    (unless (equal? got (car (cddr case)))
                      (write (list (car case) 'gave got))
                      (newline))))
                cases)
      (for-each display (list topic ": " (length cases) " cases\n")))

    (define-syntax check
      (syntax-rules ()
        ((_ topic (expression expected) ...)
         (compare topic (list (list 'expression (lambda () expression) 'expected) ...)))))))
