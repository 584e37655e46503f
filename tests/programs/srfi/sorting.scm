;;; SRFI 132, against an insertion sort.

(import (scheme base) (scheme sort) (srfi 1) (srfi 27) (parts check))

(define (key<? a b) (< (car a) (car b)))

(define (insert item sorted)
  (if (and (pair? sorted) (key<? (car sorted) item))
      (cons (car sorted) (insert item (cdr sorted)))
      (cons item sorted)))

;; Random, with many ties, nearly sorted, falling, and in long stretches that make a merge gallop.
(define shapes
  (list (lambda (i) (- (random-integer 1000) 500))
        (lambda (i) (random-integer 3))
        (lambda (i) (if (zero? (random-integer 20)) (random-integer 100) i))
        (lambda (i) (- i))
        (lambda (i) (quotient (modulo i 53) 11))))

(define (agrees? shape size)
  (let* ((items (list-tabulate size (lambda (i) (cons (shape i) i))))
         (sorted (fold-right insert '() items))
         (keys (map car sorted))
         (front (list-sort key<? (take items (quotient size 3))))
         (back (list-sort key<? (drop items (quotient size 3)))))
    (and (equal? (list-sort key<? items) sorted)
         (equal? (vector-sort key<? (list->vector items)) (list->vector sorted))
         (equal? (list-sort < (map car items)) keys)
         (equal? (list-sort > (map car items)) (reverse keys))
         (equal? (list-merge key<? front back) sorted)
         (equal? (vector-merge key<? (list->vector front) (list->vector back)) (list->vector sorted))
         (or (= size 0)
             (let ((rank (random-integer size)))
               (= (vector-select! < (list->vector (map car items)) rank) (list-ref keys rank)))))))

(define (after change! . items)
  (let ((v (list->vector items)))
    (guard (condition ((eq? condition 'stop) #f)) (change! v))
    v))

(check "sorting"
  ((every (lambda (shape) (every (lambda (size) (agrees? shape size)) '(0 1 2 5 9 33 150))) shapes) #t)
  ((list-sort < (list 2 1/2 (expt 10 20) -1.5)) (-1.5 1/2 2 100000000000000000000))
  ((list-sort < '(1152921504606846975 0 -1152921504606846976)) (-1152921504606846976 0 1152921504606846975))
  ((after (lambda (v) (vector-sort! < v 1 4)) 9 8 7 6 5) #(9 6 7 8 5))
  ((after (lambda (v) (vector-sort! (lambda (a b) (if (= a 1) (raise 'stop) (< a b))) v)) 6 5 4 3 2 1)
   #(6 5 4 3 2 1))
  ((length (list-sort (lambda (a b) #t) (iota 100))) 100)
  ((list (list-sorted? < '(1 1 2)) (vector-sorted? < #(3 1 2)) (vector-sorted? < #(3 1 2) 1)) (#t #f #t))
  ((list-sort < '(1 . 2)) "list-sort: expected a list, got")
  ((vector-sort #(1) <) "vector-sort: expected a vector, got")
  ((after (lambda (v) (vector-merge! < v #(1 5) #(0 2 3) 1 0 2 1)) 'a 'b 'c 'd 'e 'f) #(a 1 2 3 5 f)))

(check "neighbours and ranks"
  ((list-delete-neighbor-dups = '(1 1.0 2 1 1)) (1 2 1))
  ((vector-delete-neighbor-dups eq? #(a a b b c) 1 4) #(a b))
  ((vector-delete-neighbor-dups! eq? (vector 'a 'a 'a 'b 'b) 1) 3)
  ((map (lambda (v) (vector-find-median < v 'none)) '(#() #(7 1 4) #(7 1 4 2))) (none 4 3))
  ((vector-find-median! < (vector 7 1 4 2) #f list) (2 4))
  ((vector-sort < (after (lambda (v) (vector-separate! < v 2 1)) 0 9 3 7 1) 1 3) #(1 3))
  ((vector-select! < (vector 1 2) 2) "vector-select!: rank out of range for length 2:"))
