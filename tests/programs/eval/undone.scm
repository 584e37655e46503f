;;; A form that fails to expand leaves its environment as it was, and equal record types stay apart.

(define env (interaction-environment))
(define (attempt form) (guard (e (#t 'failed)) (eval form env)))
(define (show . items) (write items) (newline))

(attempt '(define-syntax kept (syntax-rules () ((_) 'old))))
(show (attempt '(begin (define-syntax kept (syntax-rules () ((_) 'new)))
                       (define kept 1)
                       (define-syntax fresh (syntax-rules () ((_) 'new)))
                       (import (rename (only (scheme base) quote) (quote list)))
                       (if))))
(show (attempt '(kept)) (attempt '(fresh)) (attempt '(list (+ 1 2))))

(define fixed (environment '(scheme base)))
(show (guard (e (#t 'refused)) (eval '(define car cdr) fixed)) (eval '(car '(1 2)) fixed))

(define (new-type name)
  (eval `(let () (define-record-type ,name (make x) is? (x get)) (cons (make 1) is?)) env))
(let* ((first (new-type 'point)) (other (new-type 'line)) (again (new-type 'point)))
  (show ((cdr first) (car first)) ((cdr first) (car other)) ((cdr first) (car again))))
