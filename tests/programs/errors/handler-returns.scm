;; The report shows the first error too, here one in the style of R6RS.
(define (withdraw amount)
  (error 'withdraw "not enough for" amount))

(with-exception-handler
 (lambda (condition) (display "noted"))
 (lambda () (list (withdraw 100))))
