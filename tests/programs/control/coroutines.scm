;;; Generators, threads and backtracking, all built from call/cc.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (tree-walker tree)
  (define return #f)
  (define (resume ignored)
    (let walk ((tree tree))
      (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
            ((not (null? tree)) (call/cc (lambda (k) (set! resume k) (return tree))))))
    (return 'end))
  (lambda ()
    (call/cc (lambda (k) (set! return k) (resume #f)))))

(define (same-leaves? a b)
  (let ((next-a (tree-walker a)) (next-b (tree-walker b)))
    (let loop ()
      (let* ((x (next-a)) (y (next-b)))
        (and (eqv? x y) (or (eq? x 'end) (loop)))))))

(show (same-leaves? '(1 (2 (3)) 4) '(((1 2) 3) (4))))
(show (same-leaves? '(1 (2 (3)) 4) '(((1 2) 3) (5))))

;; A generator may be resumed from any depth of the stack.
(let ((next (tree-walker '((a b) ((c) d) e))))
  (show (let deeper ((n 0))
          (let ((leaf (next)))
            (if (eq? leaf 'end) (list n) (cons leaf (deeper (+ n 1))))))))

;; Threads that take turns.
(define ready '())
(define finish #f)

(define (enqueue! thunk) (set! ready (append ready (list thunk))))

(define (switch)
  (if (null? ready)
      (finish 'all-done)
      (let ((thunk (car ready)))
        (set! ready (cdr ready))
        (thunk))))

(define (yield)
  (call/cc (lambda (k) (enqueue! (lambda () (k #f))) (switch))))

(define (spawn name steps)
  (enqueue! (lambda ()
              (do ((i 0 (+ i 1)) (x 1.5 (* x 2))) ((= i steps) (switch))
                (show (list name i x))
                (yield)))))

(spawn 'a 3)
(spawn 'b 1)
(spawn 'c 2)
(show (call/cc (lambda (k) (set! finish k) (switch))))

;; Backtracking.
(define alternatives '())

(define (fail)
  (let ((k (car alternatives)))
    (set! alternatives (cdr alternatives))
    (k #f)))

(define (one-of items)
  (cond ((null? items) (fail))
        ((call/cc (lambda (k) (set! alternatives (cons k alternatives)) #t)) (car items))
        (else (one-of (cdr items)))))

(when (one-of '(#t #f))
  (let* ((a (one-of '(1 2 3 4 5)))
         (b (one-of '(1 2 3 4 5))))
    (when (and (< a b) (= (+ a b) 6))
      (show (list a b)))
    (fail)))
(show 'exhausted)
