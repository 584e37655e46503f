#!cs61a
(define (first-step ready?) (if ready? (+ 1 (second-step)) 'waiting))
(print (first-step #f))
(print (first-step #t))
(define (second-step) 1)
