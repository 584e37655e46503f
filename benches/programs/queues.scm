;;; Short-lived allocation: persistent leftist heaps and list pipelines.

(import (scheme base) (scheme read) (scheme write))

(define-record-type heap
  (make-heap rank least left right)
  heap?
  (rank heap-rank)
  (least heap-least)
  (left heap-left)
  (right heap-right))

(define (rank h) (if h (heap-rank h) 0))

(define (join least a b)
  (if (< (rank a) (rank b))
      (make-heap (+ (rank a) 1) least b a)
      (make-heap (+ (rank b) 1) least a b)))

(define (merge a b)
  (cond ((not a) b)
        ((not b) a)
        ((<= (heap-least a) (heap-least b))
         (join (heap-least a) (heap-left a) (merge (heap-right a) b)))
        (else (join (heap-least b) (heap-left b) (merge a (heap-right b))))))

(define (insert x h) (merge (make-heap 1 x #f #f) h))

(define (heap->list h)
  (if h
      (cons (heap-least h) (heap->list (merge (heap-left h) (heap-right h))))
      '()))

(define (fold f result items)
  (if (null? items) result (fold f (f (car items) result) (cdr items))))

(define (keep wanted? items)
  (reverse (fold (lambda (x kept) (if (wanted? x) (cons x kept) kept)) '() items)))

(define (range n)
  (do ((i n (- i 1)) (items '() (cons i items)))
      ((= i 0) items)))

(define (digest round size)
  (let* ((scattered (map (lambda (i) (modulo (* (+ i round) i 7919) 10007)) (range size)))
         (sorted (heap->list (fold insert #f (keep odd? scattered)))))
    (fold (lambda (x hash) (modulo (+ (* hash 31) x) 1000003)) 0 (append sorted scattered))))

(let* ((rounds (read))
       (size (read)))
  (write (fold (lambda (round total) (+ total (digest round size))) 0 (range rounds)))
  (newline))
