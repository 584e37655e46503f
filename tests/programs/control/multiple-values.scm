;;; Zero, one and many values, through known and unknown producers and consumers.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define-syntax all
  (syntax-rules ()
    ((_ expression) (call-with-values (lambda () expression) list))))

(show (list (all (values)) (all (values 1)) (all 1) (all (values '())) (all (values '(1 2) 3))))
(show (all (values 1 2.5 3 4 5 6 7 8 9 10 11 12.5)))
(show (+ (values 1) (apply values '(2))))
(show (map values '(1 2)))
(show (call-with-values + list))
(show (all (call-with-values (lambda () (values 1 2)) values)))
(show (length (all (apply values (make-list 300 0)))))
(show (list (all (call/cc (lambda (k) (k)))) (all (call/cc (lambda (k) (k 1 2 3))))))

;; One procedure that returns differing numbers of values.
(define (some n)
  (case n
    ((0) (values))
    ((1) 'one)
    ((2) (values 'one 2.5))
    (else (apply values (make-list n n)))))
(show (map (lambda (n) (all (some n))) '(0 1 2 3)))

;; Values that nobody wants are dropped.
(show (begin (some 0) (some 2) (for-each some '(0 1 2 3)) 'dropped))

;; They pass through every tail context.
(show (all (let ((x 1)) (cond ((and x (or #f x)) (when x (and x (or #f (some 2)))))))))
(show (all (parameterize () (some 2))))
(show (list (all (guard (e (#f 0)) (some 2))) (all (guard (e (#t (some e))) (raise 3)))))
(show (all (with-exception-handler some (lambda () (raise-continuable 2)))))

;; Values in flight are not disturbed by others.
(show (all (dynamic-wind list (lambda () (some 2)) (lambda () (all (some 5))))))
(show (let-values (((a b) (some 2)) ((c d e) (some 3))) (list a b c d e)))

(define (sum-and-mean items)
  (let loop ((items items))
    (if (null? items)
        (values 0 0.0 '())
        (let-values (((count sum seen) (loop (cdr items))))
          (values (+ count 1) (+ sum (car items)) (cons count seen))))))
(show (all (sum-and-mean '(1.5 2 1/2))))

;; A consumer is called like any procedure, so the count must fit.
(show (map (lambda (n)
             (guard (e (#t 'refused))
               (call-with-values (lambda () (some n)) (lambda (a b) 'fits))))
           '(0 1 2 3)))
