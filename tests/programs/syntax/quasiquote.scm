;;; Quasiquotation: splicing, dotted tails, vectors and nesting.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define n 5)
(define items (list 1 2))

(show (list `n `() `7 `"text" `,n `#()))
(show `(n ,n ,(+ n 1) (deep (deeper ,n))))
(show `(,@items))
(show `(0 ,@items ,@'() ,@items 3))
(show `(a . ,n))
(show `(,@items . ,n))
(show `(,@items . end))
(show `(a . ,items))
(show `#(a ,n ,@items #(,n) (,@items)))
(show `(a . #(,n)))
(show (quasiquote (a (unquote n) (unquote-splicing items))))
(show `(1 ,`(2 ,n) ,@(map (lambda (x) `(,x ,@items)) items)))

;; Only the outermost level is evaluated. `equal?` avoids depending on how quotations are written.
(show (equal? `(a `(b ,(c ,n))) '(a `(b ,(c 5)))))
(show (equal? `(a `(b ,,n ,',n)) '(a `(b ,5 ,'5))))
(show (equal? `(a `(b ,@(c ,@items))) '(a `(b ,@(c 1 2)))))
(show (equal? ``,,@items '(quasiquote (unquote 1 2))))
(show (equal? ```,,,n '``,,5))
(show (equal? `',n ''5))

;; What is spliced before the end is copied, and what holds a computed value is new each time.
(let ((copy `(,@items 3)))
  (set-car! copy 'changed)
  (show (list copy items)))
(define (fresh x) `(,x))
(show (eq? (fresh 1) (fresh 1)))
