;;; The scopes of let, let*, letrec, letrec*, named let, do, and the forms that bind many values.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define x 'outer)

(show (let () 1))
(show (let ((x 1) (y x)) (list x y)))
(show (let* ((y x) (x 1) (x (+ x 1)) (z x)) (list x y z)))
(show (let* () (define x 'inner) x))
(show (letrec ((ping (lambda (n) (if (= n 0) 'ping (pong (- n 1)))))
               (pong (lambda (n) (if (= n 0) 'pong (ping (- n 1))))))
        (list (ping 10) (ping 11))))
(show (letrec* ((a 1) (later (lambda () c)) (b (+ a 1)) (c (* b 5)) (d (later))) (list a b c d)))
(show (letrec ((cell (cons 1 (lambda () cell)))) (eq? cell ((cdr cell)))))

;; The name of a named let is not in scope in its initial values, and is an ordinary variable.
(show (let x ((y x) (n 0)) (if (= n 2) y (x (list y) (+ n 1)))))
(show (let same ((same 5)) same))
(show ((let self ((n 0)) (if (= n 0) self (* n 2))) 21))
(show (let loop ((n 0))
        (when (= n 3) (set! loop (lambda (n) (list 'replaced n))))
        (loop (+ n 1))))

;; The steps of do happen at once; a variable without one keeps its value.
(show (do ((a 1 b) (b 2 c) (c 3 a) (n 0 (+ n 1))) ((= n 4) (list a b c))))
(show (do ((sum 0) (i 0 (+ i 1))) ((= i 5) 'ignored sum) (set! sum (+ sum i))))
(show (do ((i 0 (+ i 1)) (seen '() (cons i seen))) ((> i 6) seen) (set! i (+ i 1))))
(show (do () (#t x)))

(show (let-values (((x y) (values 1 2)) ((z) (values x))) (list x y z)))
(show (let*-values (((x y) (values 1 2)) ((z) (values x))) (list x y z)))
(show (let-values ((all (values 1 2)) ((a . rest) (values 3 4 5)) (() (values))) (list all a rest)))
(show (let-values () (let*-values () x)))

(define-values (p q . r) (values 1 2 3 4))
(define-values everything (values p q))
(define-values () (values))
(set! p 10)
(show (list p q r everything))

(show ((lambda all all)))
(show ((lambda (a b . c) (list a b c)) 1 2))
(show ((lambda (a b . c) (list a b c)) 1 2 3 4))
