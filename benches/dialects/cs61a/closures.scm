#!cs61a
;;; Procedures as values, in a program that also has floats, so that its sums cannot be proved exact.

(define (fold combine result items)
  (if (null? items) result (fold combine (combine result (car items)) (cdr items))))

(define (range from to)
  (if (> from to) nil (cons from (range (+ from 1) to))))

(define (compose outer inner) (lambda (x) (outer (inner x))))
(define (adder amount) (lambda (x) (+ x amount)))

(define (make-account balance)
  (lambda (amount)
    (set! balance (modulo (+ balance amount) 1000003))
    balance))

(define numbers (range 1 1000))
(define rates (list 0.5 0.25))

(define (rounds count account)
  (if (= count 0)
      (account 0)
      (let ((step (fold compose (adder count) (map adder '(1 2 3))))
            (backwards (fold (lambda (rest item) (cons item rest)) nil numbers)))
        (account (fold (lambda (sum item) (+ sum (* item item))) 0 (map step backwards)))
        (rounds (- count 1) account))))

(display (list (rounds 30000 (make-account 0)) (fold + 0 rates)))
(newline)
