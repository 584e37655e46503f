;;; Printing, and the two ways to stop.

(define (display . items) (%put-values items ""))
(define (displayln . items) (%put-values items "\n"))
(define (print . items) (%put-values items "\n"))
(define (newline) (%put-values '() "\n"))

(define (print-then-return shown result)
  (print shown)
  result)

(define error
  (case-lambda
    (() (%complain))
    ((message) (%complain (%text-of message)))))

(define (exit)
  (newline)
  (%flush-and-exit #t))
