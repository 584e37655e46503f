#!cs61a
(define (pair-up items)
  (map (lambda (item) (cons item item)) items))
(print (pair-up '((1))))
(print (pair-up '("text")))
