;;; Procedural macros at run time: the program's own, and those that `eval` defines.

(define (show x) (write x) (newline))
(define (try form) (show (guard (e (#t (error-object-message e))) (eval form))))

(define step 1)
(define-macro (stepped x) `(+ ,x ,step))
(set! step 100)
(show (stepped 1))
(try '(stepped 1))

(try '(begin (define (flipped form) (reverse form))
             (define-macro (backwards form) (flipped form))
             (backwards (1 10 -))))
(eval '(define-syntax first-of
         (er-macro-transformer (lambda (form rename compare) (list (rename 'car) (cadr form))))))
(try '(let ((car cdr)) (first-of '(1 2))))

(try '(backwards 5))
(define escape #f)
(eval '(define-macro (leave) (escape 'left)))
(show (call/cc (lambda (k) (set! escape k) (eval '(list (leave) (leave))))))
(try '(begin (define-macro (nested) (eval 1)) (nested)))
(try '(backwards (2 3 *)))

;; not in repl: transformers there see the running program's variables
