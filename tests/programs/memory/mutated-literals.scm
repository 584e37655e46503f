;;; Literal pairs and vectors can be changed, and then keep what is stored in them alive.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define garbage #f)
(define (churn)
  (do ((i 0 (+ i 1))) ((= i 4000))
    (set! garbage (make-vector 200 i))))

(define (table) '((first . 0) (second . 0) #(0 0)))

(do ((round 1 (+ round 1))) ((> round 3))
  (set-cdr! (assq 'first (table)) (list round (make-string round #\x)))
  (set-car! (cdr (table)) (cons 'second (vector round)))
  (vector-set! (list-ref (table) 2) 1 (expt 7 (* round 30)))
  (churn)
  (show (table)))

;; A literal is the same object each time, before and after collections.
(let ((before (table)))
  (churn)
  (show (eq? before (table))))
