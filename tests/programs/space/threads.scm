;; env: LEVERET_MAX_HEAP=3M
;; A thread keeps neither its thunk's variables nor the frames from before a switch.
(import (scheme base) (srfi 18) (parts streams))

(define (beneath depth thunk)
  (if (= depth 0) (thunk) (+ 0 (beneath (- depth 1) thunk))))

(define is-done #f)
(define rival (thread-start! (make-thread (lambda () (do () (is-done) (thread-yield!))))))

(define (in-thread thunk) (thread-join! (thread-start! (make-thread thunk))))

(define (walk-after-switch)
  (beneath 50 (lambda ()
                (let ((stream (naturals)))
                  (thread-yield!)
                  (+ 0 (walk stream))))))

(report 'main (walk-after-switch))
(report 'other (in-thread walk-after-switch))
(report 'thunk (let ((stream (naturals))) (in-thread (lambda () (walk stream)))))
(set! is-done #t)
(thread-join! rival)
