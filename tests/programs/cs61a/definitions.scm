#!cs61a
;;; A definition binds its name when it runs.

(define x 'outer)
(define (maybe local?)
  (if local? (define x 'inner))
  x)
(print (maybe #t) (maybe #f) (maybe #t))

(define (in-order)
  (define before x)
  (define (peek) x)
  (define early (peek))
  (define x (list x))
  (list before early (peek)))
(print (in-order))

(define (assign local?)
  (and local? (define x 0))
  (set! x 'changed)
  x)
(print (assign #t) x (assign #f) x)

(define (again n) (define n (+ n 1)) (define n (* n 2)) n)
(print (again 1) ((lambda () (define last 1))))

(define (lazily)
  (define later (delay (begin (define x 'forced) nil)))
  (list x (force later) x))
(print (lazily))

;; A built-in holds until its name is defined.
(define (size items) (length items))
(define original abs)
(print (size '(1 2)))
(define (length items) 'mine)
(define (abs n) (list (original n)))
(print (size '(1 2)) (abs -1))
(set! cdr car)
(print (cdr '(1 2)))

(if (= 1 2) (define sqrt 'never) (define chosen 'second))
(print (sqrt 4) chosen)

(define (parity n)
  (define (even? n) (or (= n 0) (odd? (- n 1))))
  (define (odd? n) (and (> n 0) (even? (- n 1))))
  (even? n))
(print (parity 7))
