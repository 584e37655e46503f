#!cs61a
;;; An exercise with its tests, which are the comments that say what each form must show.
;;;
;;;     leveret test examples/homework-cs61a.scm

(define (power base exponent)
  (cond ((= exponent 0) 1)
        ((even? exponent) (power (* base base) (/ exponent 2)))
        (else (* base (power base (- exponent 1))))))
; expect power

(power 2 10)
; expect 1024

(print (map (lambda (n) (power 10 n)) '(0 1 20)))
; expect (1 10 100000000000000000000)
