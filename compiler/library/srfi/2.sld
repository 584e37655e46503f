;;; SRFI 2: `and` with bindings.

(define-library (srfi 2)
  (import (scheme base))
  (export and-let*)
  (begin
    (define-syntax and-let*
      (syntax-rules ()
        ((_ ()) #t)
        ((_ () body ...) (let () body ...))
        ((_ ((name test))) (let ((name test)) name))
        ((_ ((name test) clause ...) body ...)
         (let ((name test))
           (and name (and-let* (clause ...) body ...))))
        ((_ ((test) clause ...) body ...) (and-let* ((value test) clause ...) body ...))
        ;; The `lambda` rejects whatever is not a variable.
        ((_ (name clause ...) body ...)
         (and-let* ((value (begin (lambda (name) name) name)) clause ...) body ...))))))
