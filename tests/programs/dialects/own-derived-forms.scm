#!r5rs
;;; A program may replace the standard forms with its own macros, and the libraries go on working.

(define uses 0)

(define-syntax LET
  (syntax-rules ()
    ((_ ((name value) ...) body ...)
     (begin (set! uses (add1 uses))
            ((lambda (name ...) body ...) value ...)))))

(define-syntax Cond
  (syntax-rules (ELSE)
    ((_) 'nothing-matched)
    ((_ (else result)) result)
    ((_ (test result) clause ...) (let ((outcome test)) (if outcome result (COND clause ...))))))

(write (let ((outcome 'mine)) (cond (#f 1) (#t outcome) (Else 3))))
(write (list (cond (#f 1)) (guard (e ((symbol? e) => list)) (raise 'thrown))))
(write uses)
(newline)
