;;; A program without imports shares its top level with `load` and `eval`.

(define total 1)
(define (add! n) (set! total (+ total n)))
(define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))
(define (show x) (write x) (newline))
(define (failure thunk)
  (guard (e (#t (show (list (file-error? e) (read-error? e) (error-object-message e))))) (thunk)))

(define (save path . forms)
  (with-output-to-file path (lambda () (for-each (lambda (form) (display form) (newline)) forms))))

(save "part.scm"
      '(define (describe) (list total (square 3)))
      '(define (square x) (list x 'squared))
      '(define t 10)
      '(swap! t total)
      '(add! t))
(failure (lambda () (describe)))
(failure (lambda () (eval '(set! t 0))))
(load "part.scm")
(show (describe))
(show (square total))

(eval '(define (add! n) (set! total n)))
(add! 7)
(show (eval 'total (interaction-environment)))

(save "stack.sld" '(define-library (stack) (import (scheme base)) (export top) (begin (define top car))))
(save "user.scm" "(include \"stack.sld\")" '(import (stack)) '(show (top '(1 2))) "  (let ((x)) x)")
(failure (lambda () (load "user.scm")))
(save "open.scm" "(show 1")
(failure (lambda () (load "open.scm")))
(failure (lambda () (load "absent.scm")))
