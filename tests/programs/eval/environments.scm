;; env: LEVERET_MAX_STACK=32K
;;; `eval` in a program with imports: its forms, its errors, and control that crosses into it.

(define-library (counter)
  (import (scheme base))
  (export count count!)
  (begin
    (define count 0)
    (define (step!) (set! count (+ count 1)))
    (define-syntax count! (syntax-rules () ((_) (step!))))))

(import (scheme base) (scheme eval) (scheme repl) (scheme write) (counter))

(define base (environment '(scheme base) '(scheme case-lambda) '(counter)))
(define (show x) (write x) (newline))
(define (try form)
  (show (guard (e ((error-object? e) (cons (error-object-message e) (error-object-irritants e))))
          (eval form base))))

(try '(let loop ((i 0) (sum 0)) (if (= i 2000) sum (loop (+ i 1) (+ sum i)))))
(try '(let-values (((a . b) (values 1 2 3))) `(,a ,@b #(,a) 1/2 "s" #\x 1e100)))
(try '(map (case-lambda ((a) a) ((a b c d e) e)) '(1 2) '(3 4) '(5 6) '(7 8) '(9 10)))
(try '(let ()
        (define-record-type point (make-point x y) point? (x x-of set-x!) (y y-of))
        (define-values (p q) (values (make-point 1 2) 'q))
        (set-x! p (list 10))
        (list (x-of p) (y-of p) (point? q) (case q ((q) 'yes) (else 'no)))))
(try '(let ((p (make-parameter 1))) (parameterize ((p 2)) (guard (e (#t (list e (p)))) (raise 'up)))))
(try '(let ((ring '#0=(a b . #0#))) (eq? ring (cddr ring))))

;; Compiled code and evaluated code share procedures, objects and library state.
(show (eq? car (eval 'car base)))
(try `(,(lambda (x) (* x x)) 12))
(count!)
(try '(begin (count!) count))
(show count)
(show (eval '(char-upcase #\a) (environment '(scheme char))))

;; A tail call through `eval` takes no space, and continuations go both ways.
(define (countdown n) (if (= n 0) 'landed (eval `(,countdown ,(- n 1)) base)))
(show (countdown 5000))
(show (call/cc (lambda (k) (eval `(dynamic-wind list (lambda () (,k 'out)) (lambda () (,show 'after))) base))))
(let ((rounds 0) (again #f))
  (show (eval `(+ 100 (call/cc (lambda (k) (,(lambda (k) (set! again k)) k) 0))) base))
  (set! rounds (+ rounds 1))
  (when (< rounds 3) (again rounds)))

(try '(if))
(try '(display 1))
(try '(define x 1))
(try '(set! count 1))
(try '(car 5))
(try '(let ((f (lambda (a b) a))) (f 1)))
(try '(letrec ((a (lambda () b)) (b (a))) b))
(show (guard (e (#t (error-object-message e))) (environment '(no such))))

(eval '(define (twice x) (list (helper x) (helper x))) (interaction-environment))
(eval '(define (helper x) (- x)) (interaction-environment))
(show (eval '(twice 4) (interaction-environment)))
