;;; The small names, streams, `fluid-let`, `assert` and `random` of (leveret extras).

(import (scheme base) (scheme write) (leveret extras))

(define (show . items) (write items) (newline))
(define (failure thunk)
  (guard (e (#t (cons (error-object-message e) (error-object-irritants e)))) (thunk)))

(show (add1 1) (sub1 1/2) (1+ 2.5) (-1+ 0) nil true false (exact->inexact 1/4) (inexact->exact 2.0))
(show (eq? (gensym) (gensym)) (symbol? (gensym 'loop)) (exact-integer? (runtime)))

(define forced 0)
(define (from n) (cons-stream n (begin (set! forced (+ forced 1)) (from (+ n 1)))))
(define naturals (from 0))
(show (stream-car (stream-cdr (stream-cdr naturals))) (stream-car (stream-cdr naturals)))
(show forced (stream-null? the-empty-stream) (stream-pair? naturals) (stream-pair? '(1 2)))
(show (failure (lambda () (stream-cdr the-empty-stream))))

(define width 1)
(define height 2)
(define (size) (list width height))
(show (fluid-let ((width height) (height width)) (size)))
(show (call/cc (lambda (leave) (fluid-let ((width 9)) (leave (size))))))
(show (size))

(show (assert (+ 1 2)) (failure (lambda () (assert (< width 0) "too wide" width))))

(define (all-draws? limit good?)
  (let loop ((count 200))
    (or (= count 0)
        (let ((x (random limit)))
          (and (good? x) (<= 0 x) (< x limit) (loop (- count 1)))))))
(show (all-draws? 1 exact?) (all-draws? 7 exact?) (all-draws? (expt 10 40) exact?)
      (all-draws? 2.5 inexact?))
(show (all-draws? 2 zero?) (all-draws? (expt 10 40) (lambda (x) (< x (expt 10 39)))))
(show (failure (lambda () (random 0))))
