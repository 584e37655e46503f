;;; Multiple values: Euclid's extended algorithm, and a tree that is split and measured.

(import (scheme base) (scheme read) (scheme write))

;; The greatest common divisor g, with x and y such that ax + by = g.
(define (extended-gcd a b)
  (if (= b 0)
      (values a 1 0)
      (let*-values (((q r) (truncate/ a b))
                    ((g x y) (extended-gcd b r)))
        (values g y (- x (* q y))))))

(define (sum-of-inverses count modulus)
  (do ((n 1 (+ n 1))
       (sum 0 (call-with-values (lambda () (extended-gcd n modulus))
                (lambda (g x y) (+ sum (modulo x modulus))))))
      ((> n count) sum)))

(define (partition wanted? items)
  (if (null? items)
      (values '() '())
      (let-values (((yes no) (partition wanted? (cdr items))))
        (if (wanted? (car items))
            (values (cons (car items) yes) no)
            (values yes (cons (car items) no))))))

(define (search-tree items)
  (and (pair? items)
       (let-values (((low high) (partition (lambda (x) (< x (car items))) (cdr items))))
         (vector (search-tree low) (car items) (search-tree high)))))

;; The height, the number of nodes and the sum of the keys.
(define (measure tree)
  (if tree
      (let-values (((height1 count1 sum1) (measure (vector-ref tree 0)))
                   ((height2 count2 sum2) (measure (vector-ref tree 2))))
        (values (+ 1 (max height1 height2)) (+ 1 count1 count2) (+ sum1 (vector-ref tree 1) sum2)))
      (values 0 0 0)))

(define (random-list count seed)
  (if (= count 0) '() (cons seed (random-list (- count 1) (modulo (* seed 48271) 2147483647)))))

(let* ((count (read))
       (trees (read)))
  (write (sum-of-inverses count 1000000007))
  (newline)
  (do ((seed 1 (+ seed 1))
       (total 0 (call-with-values (lambda () (measure (search-tree (random-list 1000 seed))))
                  (lambda results (apply + total results)))))
      ((> seed trees) (write total) (newline))))
