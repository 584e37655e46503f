#!cs61a
;;; Pairs, streams, strings and equality.

(print (eq? 1 1.0) (eq? (expt 2 70) (expt 2 70)) (eq? 'a 'A) (eq? nil '()) (eq? '(1) '(1)))
(print (eq? "a" "a") (equal? "a" "a") (equal? '(1 ("b" 2.0)) '(1.0 ("b" 2))) (equal? '(1) '(1 2)))
(print (map atom? (list 1 'a "s" nil #f car undefined '(1) (delay nil))))
(print (not 0) (not nil) (not #f) (map scheme-valid-cdr? (list 1 nil '(1) (delay nil))))
(print (append) (append 4) (append nil 4) (append '(1) '(2 3) nil '(4)) (length '(1 2)))
(print (filter odd? '(1 2 3)) (reduce - '(10 1 2)) (reduce + '(7)) (apply cons '(1 ())))

(define cells (list 1 2))
(print (set-car! cells 'one) (set-cdr! (cdr cells) '(3)) cells)

(define (count-from n) (cons-stream n (begin (print 'making (+ n 1)) (count-from (+ n 1)))))
(define numbers (count-from 1))
(print numbers (pair? numbers) (list? numbers) (promise? (cdr numbers)))
(print (car (cdr-stream numbers)) (car (force (cdr numbers))) numbers (cdr numbers))
(print (append (cons 0 numbers) '(9)) (cons 0 (count-from 5)))

(display "two words" '("kept" 1) 2)
(newline)
(displayln (list "a\nb" "q\"\\") undefined)
(print (print-then-return 'shown 'returned))
(exit)
(print 'never)
