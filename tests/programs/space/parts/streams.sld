;; A walk along a stream that takes several times the tests' heap limit, if anything keeps the head.
(define-library (parts streams)
  (export naturals walk report)
  (import (scheme base) (scheme write) (scheme lazy))
  (begin
    (define (count-from n) (cons n (delay (count-from (+ n 1)))))
    (define (naturals) (count-from 0))

    (define (walk stream)
      (if (= (car stream) 200000) (car stream) (walk (force (cdr stream)))))

    (define (report name value)
      (write (list name value))
      (newline))))
