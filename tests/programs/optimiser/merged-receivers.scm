;; A receiver that is merged with its capture may still be returned from with any value.
(import (scheme base) (scheme write))
(define (show . items) (write items) (newline))

(define saved #f)
(define (replay produce replies)
  (let ((result (produce)))
    (show result)
    (unless (null? replies)
      (let ((reply (car replies)))
        (set! replies (cdr replies))
        (saved reply)))))

(define (half x) (call/cc (lambda (k) (set! saved k) (* x 0.5))))
(define (count x) (call/cc (lambda (k) (set! saved k) (if (pair? x) 1 0))))
(define (both x) (call/cc (lambda (k) (set! saved k) (values x x))))
(replay (lambda () (+ (half 3.0) 1)) '(7 1/2))
(replay (lambda () (list (count '()))) '(symbol 2.5))
(replay (lambda () (let-values (((a . rest) (both 1))) (cons a rest))) '(alone))

;; It never returns by itself.
(define (stuck leave) (+ 1 (call/cc (lambda (k) (set! saved k) (leave 'left) (error "unreached")))))
(replay (lambda () (call/cc stuck)) '(41))
(define (failing) (list (call/cc (lambda (k) (set! saved k) (raise 'failed)))))
(replay (lambda () (guard (e (#t e)) (failing))) '(mended))
