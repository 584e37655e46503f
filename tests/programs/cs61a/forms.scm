#!cs61a
;;; The special forms, and what the reader does.

(print (define Width 3) WIDTH (define (area h) (* width h)) (area 4))
(print (if #f 1) (if 0 'yes 'no) (if nil 'yes 'no) (if undefined 'yes 'no) (if FALSE 'yes 'no))
(print (cond) (cond (else)) (cond (#f 1) (7)) (cond (#f 1) (else 2 3)) (cond ((= 1 1) 4 5)))
(print (and) (and 1 2) (and 1 #f (car nil)) (or) (or #f 3) (or 4 (car nil)))
(let ((a (print 'first)) (width (print 'second)) (c width)) (print a width c))
(print (begin (set! width 5) width) (set! width 6) (area 1))

;; A keyword can be a variable, but is still a keyword as an operator.
(define if list)
(define else #f)
(print (if 1 2 3) (apply if '(1 2 3)) (cond (else 'still)))

(define (tally first . others) (cons (length others) others))
(print (tally 1) (tally 1 2 3) ((lambda ((variadic all)) all)) ((lambda (. all) all) 4 5))
(print '. z '(1 . 2) '(1 . (2 3)) '[a (b) [c]] 'nil '(True nil) ''a '`(a ,b ,@c))
(print '(.5 5. +5 007 1_000 1e3 -inf 1/2 0x10 1+ ... - 1__0 a.b))

(define items '(2 3))
(print `(1 ,(car items) ,@items (,@items 4) ,@nil) `,items `(a `(b ,(c ,(car items)))))

(print area tally (mu (n) (+ n 1.0 "a\"b" 1e20)) car fd (list + map))
(define (loop n) (cond ((= n 0) 'done) (#t (and 1 (or #f (let ((m (- n 1))) (begin (loop m))))))))
(print (loop 200000))
