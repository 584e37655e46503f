#!cs61a
;;; `eval` in the calling frame, and macros that must wait until they run.

(define x 'global)
(define (look x) (eval 'x))
(define (extend) (eval '(define x 'added)) (lambda () x))
(define (change x) (eval '(set! x (+ x 0.5))) (+ x x))
(define (each x) (map eval '(x (define y (list x)) y)))
(print (look 1) ((extend)) x (change 1) (each 2))

(define shared (list 1))
(print (eq? shared (eval (list 'quote shared))) (eval (list car ''(7))) (eval "text") (eval nil))
(print (map (lambda (n) (eval `(lambda (m . rest) (+ m ,n)))) '(1 2.5)) ((eval '(mu () x))))
(define (thrice n) (* n 3))
(eval '(define (thrice n) (list n n n)))
(print (thrice 1) thrice (let ((quote 1)) (eval '(cond (quote (+ 1 2))))))

(define uses 0)
(define-macro (counted form) (set! uses (+ uses 1)) form)
(define (loop n) (if (> n 0) (loop (counted (- n 1))) uses))
(print (loop 5))

(define-macro (while test . body) `(if ,test (begin ,@body (while ,test ,@body))))
(define (sum-to n)
  (define total 0)
  (while (> n 0) (set! total (+ total n)) (set! n (- n 1)))
  total)
(print (sum-to 300))

(define-macro (quoting form) (list 'quote form))
(define (use operator) (operator (+ 1 2)))
(print (use quoting) (use -) ((car (list quoting)) (if)) (apply quoting '(a)) (map quoting '(b)))
(print quoting (procedure? quoting))

(define (later) (twin 5))
(define (twin n) (* n 2))
(print (later))
(define-macro (twin n) `(list ,n ,n))
(print (later))

(define (local-macro step)
  (define-macro (next! name) `(define ,name (+ ,name ,step)))
  (define n 1)
  (next! n)
  (next! n)
  n)
(print (local-macro 10) (local-macro 0.5))
