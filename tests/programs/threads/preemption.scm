;; Each kind of endless computation must give the other threads their turn.
(import (scheme base) (scheme write) (only (srfi 1) circular-list) (srfi 18))
(define (show . items) (write items) (newline))
(define (spawn thunk . name) (thread-start! (apply make-thread thunk name)))

(define (survives name endless)
  (let* ((running? #f)
         (thread (spawn (lambda () (set! running? #t) (endless)))))
    (let wait () (unless running? (wait)))
    (thread-sleep! 0.001)
    (thread-terminate! thread)
    (show name)))

(define (ping) (pong))
(define (pong) (ping))
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(survives 'loop (lambda () (let loop () (loop))))
(survives 'do (lambda () (do ((x 0.0 (+ x 1.0))) ((< x 0.0)))))
(survives 'tail-calls ping)
(survives 'recursion (lambda () (fib 1000)))
(survives 'continuation (lambda () (let ((k (call/cc values))) (k k))))
(survives 'for-each (lambda () (for-each (lambda (x) x) (circular-list 1 2))))

;; A loop sees what another thread stores, wherever that is.
(define-record-type cell (make-cell value) cell? (value cell-value set-cell-value!))
(define (sees name set? set!)
  (spawn set!)
  (let wait () (unless (set?) (wait)))
  (show name))
(let ((pair (list #f)) (vector (vector #f)) (cell (make-cell #f)))
  (sees 'pair (lambda () (car pair)) (lambda () (set-car! pair #t)))
  (sees 'vector (lambda () (vector-ref vector 0)) (lambda () (vector-set! vector 0 #t)))
  (sees 'record (lambda () (cell-value cell)) (lambda () (set-cell-value! cell #t))))

;; What is in registers survives.
(define (sum-to n) (do ((i 0 (+ i 1)) (sum 0.0 (+ sum 0.5))) ((= i n) sum)))
(show (map thread-join! (map (lambda (n) (spawn (lambda () (sum-to n)))) '(20000 30000 40000))))
