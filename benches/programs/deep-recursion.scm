;;; Recursion a million frames deep: list procedures written without accumulators, and a flood fill.

(import (scheme base) (scheme read) (scheme write))

(define (range from to)
  (if (= from to) '() (cons from (range (+ from 1) to))))

(define (fold-right f result items)
  (if (null? items) result (f (car items) (fold-right f result (cdr items)))))

(define (keep wanted? items)
  (cond ((null? items) '())
        ((wanted? (car items)) (cons (car items) (keep wanted? (cdr items))))
        (else (keep wanted? (cdr items)))))

(define (transform f items)
  (fold-right (lambda (x rest) (cons (f x) rest)) '() items))

;; The area of an open square, found by a depth-first search that snakes through all of it.
(define (flood side)
  (let ((seen (make-bytevector (* side side) 0)))
    (let visit ((x 0) (y 0))
      (if (and (< -1 x side) (< -1 y side) (= (bytevector-u8-ref seen (+ (* y side) x)) 0))
          (begin
            (bytevector-u8-set! seen (+ (* y side) x) 1)
            (let* ((east (visit (+ x 1) y))
                   (west (visit (- x 1) y))
                   (south (visit x (+ y 1))))
              (+ 1 east west south (visit x (- y 1)))))
          0))))

(let* ((depth (read))
       (rounds (read)))
  (do ((round 0 (+ round 1))) ((= round rounds))
    (let-values (((side excess) (exact-integer-sqrt depth)))
      (write (list (fold-right + 0 (keep odd? (transform (lambda (x) (+ x round)) (range 0 depth))))
                   (flood (+ side round))))
      (newline))))
