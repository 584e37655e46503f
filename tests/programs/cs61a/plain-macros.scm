#!cs61a
;;; Macros that the compiler can expand by itself.

(define (early) (unless #f 'defined-later))

(define-macro (unless test . body) `(if ,test undefined (begin ,@body)))
(define (second items) (car (cdr items)))
(define-macro (with bindings body)
  (cons (list 'lambda (map car bindings) body) (map second bindings)))
(define-macro (any . tests)
  (if (null? tests) #f `(let ((found ,(car tests))) (if found found (any ,@(cdr tests))))))
(define-macro (def name parameters body) `(define (,name ,@parameters) ,body))
(define-macro (define-constant name value) `(define-macro (,name) ,value))
(define-macro (half n) (with ((two 2)) (* (/ n two) two)))

(def cube (n) (* n n n))
(define-constant answer 42)
(print (early) (with ((a 1) (b 2)) (+ a b)) (any #f 3 (print 0)) (cube 2) cube (answer) (half 3))

;; Nothing is hygienic, and a parameter hides a macro.
(define found 'mine)
(define (hidden unless) (unless 1 2))
(print (any #f found) (hidden +))
