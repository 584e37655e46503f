;;; Merge sort, which is mostly `cons`.

(import (scheme base) (scheme write))

(define (random-list count seed)
  (if (= count 0)
      '()
      (cons seed (random-list (- count 1) (modulo (+ (* seed 1103515245) 12345) 1000003)))))

(define (every-other items)
  (cond ((null? items) '())
        ((null? (cdr items)) items)
        (else (cons (car items) (every-other (cdr (cdr items)))))))

(define (merge left right)
  (cond ((null? left) right)
        ((null? right) left)
        ((< (car right) (car left)) (cons (car right) (merge left (cdr right))))
        (else (cons (car left) (merge (cdr left) right)))))

(define (merge-sort items)
  (if (or (null? items) (null? (cdr items)))
      items
      (merge (merge-sort (every-other items)) (merge-sort (every-other (cdr items))))))

(define (checksum items sum)
  (if (null? items) sum (checksum (cdr items) (modulo (+ (* sum 31) (car items)) 1000003))))

(define (rounds count sum)
  (if (= count 0)
      sum
      (rounds (- count 1) (checksum (merge-sort (random-list 5000 count)) sum))))

(display (rounds 800 0))
(newline)
