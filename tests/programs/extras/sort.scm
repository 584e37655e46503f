;;; `sort` is stable, takes its arguments in either order, and leaves its input alone.

(import (scheme base) (scheme write) (leveret extras))

(define (show . items) (write items) (newline))

(define digits (vector 3 1 4 1 5 9 2 6))
(show (sort digits <) (sort > digits) digits (sort '() <) (sort < #()) (sort '(2 1) <))
(show (sort! < (list 3 1 2)))
(sort! digits >)
(show digits)

;; Pairs of a key and a position, which a stable sort by key leaves in dictionary order.
(define (entries count)
  (do ((position (- count 1) (- position 1))
       (result '() (cons (cons (modulo (* position position 7) 11) position) result)))
      ((< position 0) result)))

(define (in-order? items)
  (or (null? items)
      (null? (cdr items))
      (let ((a (car items)) (b (cadr items)))
        (and (or (< (car a) (car b)) (and (= (car a) (car b)) (< (cdr a) (cdr b))))
             (in-order? (cdr items))))))

(show (let loop ((count 0))
        (let ((result (sort (entries count) (lambda (a b) (< (car a) (car b))))))
          (and (= (length result) count)
               (in-order? result)
               (or (= count 70) (loop (+ count 1)))))))

(show (guard (e (#t (error-object-message e))) (sort '(1 . 2) <)))
