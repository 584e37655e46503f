;;; Builds and searches binary trees made of pairs, through small accessors.

(define (node key left right) (cons key (cons left right)))
(define (key tree) (car tree))
(define (left tree) (cadr tree))
(define (right tree) (cddr tree))

(define (insert x tree)
  (cond ((null? tree) (node x '() '()))
        ((< x (key tree)) (node (key tree) (insert x (left tree)) (right tree)))
        ((> x (key tree)) (node (key tree) (left tree) (insert x (right tree))))
        (else tree)))

(define (height tree)
  (if (null? tree) 0 (+ 1 (max (height (left tree)) (height (right tree))))))

(define (grow seed)
  (do ((i 0 (+ i 1))
       (x seed (remainder (+ (* x 1103) 12345) 65521))
       (tree '() (insert x tree)))
      ((= i 500) tree)))

(write (do ((seed 0 (+ seed 1)) (total 0 (+ total (height (grow seed))))) ((= seed 10000) total)))
