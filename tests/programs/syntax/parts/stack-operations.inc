;;; The part of (parts stack) that it includes from a file beside it.

(define (push! stack x)
  (bump!)
  (set-stack-items! stack (cons x (stack-items stack))))

(define (pop! stack)
  (let ((items (stack-items stack)))
    (set-stack-items! stack (cdr items))
    (car items)))
