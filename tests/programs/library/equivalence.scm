;;; `eqv?` and `equal?`, on data that are deep, shared or cyclic.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))
(define-syntax fails?
  (syntax-rules ()
    ((_ expression) (guard (e ((error-object? e) #t)) expression #f))))

(define (repeat count step seed)
  (if (= count 0) seed (repeat (- count 1) step (step seed))))

(show (list (eqv? 2 2.0) (eqv? 0.0 -0.0) (eqv? (expt 7 40) (expt 7 40)) (eqv? 1e99 1e99)))
(show (list (equal? "ab" (string #\a #\b)) (equal? #u8(1) (bytevector 1)) (equal? "a" 'a)))
(show (list (equal? '#(1 (2)) (vector 1 (list 2))) (equal? '#(1) '#(1 2)) (equal? '(1) '(1.))))

(define (deep leaf) (repeat 3000 list leaf))
(show (list (equal? (deep 1) (deep 1)) (equal? (deep 1) (deep 2))))

;; As trees these have 2^80 leaves.
(define (doubled leaf) (repeat 80 (lambda (x) (cons x x)) leaf))
(show (equal? (doubled 1) (doubled 1)))
(show (equal? (list (doubled 1) 'a) (list (doubled 1) 'b)))

(define (ring size last)
  (let ((items (make-list size 0)))
    (list-set! items (- size 1) last)
    (set-cdr! (list-tail items (- size 1)) items)
    items))
(show (list (equal? (ring 7 0) (ring 1500 0)) (equal? (ring 7 0) (ring 1500 1))))

(define (knot size)
  (let ((v (make-vector size)))
    (vector-fill! v v)
    v))
(show (list (equal? (knot 2000) (knot 2000)) (equal? (knot 1) (vector (knot 1)))))

(show (list (boolean=? #t #t #t) (boolean=? #f #t) (symbol=? 'a 'a 'b)))
(show (list (fails? (boolean=? 1 1)) (fails? (symbol=? 'a 'b 3))))
