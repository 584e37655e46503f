;;; A small interpreter: dispatch on symbols, and chains of car and cdr.

(define (value form env)
  (cond ((number? form) form)
        ((not (pair? form)) (cdr (assq form env)))
        ((eq? (car form) 'when-less)
         (if (< (value (cadr form) env) (value (caddr form) env))
             (value (cadddr form) env)
             (value (car (cddddr form)) env)))
        ((eq? (car form) 'add) (+ (value (cadr form) env) (value (caddr form) env)))
        ((eq? (car form) 'fn) (list (cadr form) (caddr form) env))
        (else (call (value (car form) env) (map (lambda (part) (value part env)) (cdr form))))))

(define (call closure arguments)
  (value (cadr closure) (bind (car closure) arguments (caddr closure))))

(define (bind names arguments env)
  (if (null? names)
      env
      (bind (cdr names) (cdr arguments) (cons (cons (car names) (car arguments)) env))))

(write (value '((fn (f) (f f 33))
                (fn (self n) (when-less n 2 n (add (self self (add n -1)) (self self (add n -2))))))
              '()))
