;;; Checks that look redundant but are not, and errors that must keep their place among effects.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (try f . arguments)
  (guard (e ((error-object? e) 'error)) (apply f arguments)))

;; A test says nothing once the variable has been assigned, directly or by a callee.
(define (reassigned x y)
  (define (change!) (set! x y))
  (if (pair? x) (begin (change!) (car x)) 'atom))
(show (list (try reassigned '(1) '(2)) (try reassigned '(1) 2)))

;; Nor does it about a field that has been changed through another name.
(define (aliased a b)
  (if (pair? (car a)) (begin (set-car! b 5) (caar a)) 'atom))
(show (let ((p (list (list 1)))) (list (try aliased (list (list 1)) (list 0)) (try aliased p p))))

;; What one branch knows is lost where the branches meet.
(define (joined x flag)
  (when flag (vector-length x))
  (vector-ref x 0))
(define (either x) (if (or (pair? x) (null? x)) (car x) 'neither))
(show (list (try joined #(1) #t) (try joined "s" #f) (try either '(1)) (try either '())))

;; A number need not be a fixnum, nor an integer exact.
(define (index-by x) (if (and (integer? x) (<= 0 x 2)) (vector-ref #(a b c) x) 'outside))
(show (map (lambda (x) (try index-by x)) '(1 1.0 3 1.5)))
(define (after-equal x) (if (= x 1) (+ x 1) 'other))
(show (map after-equal '(1 1.0 2)))

;; Loops that go just too far, after changing what they could.
(define (fill-through! v last)
  (do ((i 0 (+ i 1))) ((> i last) 'filled) (vector-set! v i i)))
(let ((v (make-vector 3 #f)))
  (show (try fill-through! v 3))
  (show v))
(define (sum-down v) (do ((i 2 (- i 1)) (sum 0 (+ sum (vector-ref v i)))) ((< i -1) sum)))
(define (sum-by-twos v)
  (do ((i 0 (+ i 2)) (sum 0 (+ sum (vector-ref v i)))) ((= i (vector-length v)) sum)))
(define (sum-pairs v)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (vector-ref v (+ i 1))))) ((>= i (vector-length v)) sum)))
(show (list (try sum-down #(1 2 3)) (try sum-by-twos #(1 2 3 4)) (try sum-by-twos #(1 2 3))
            (try sum-pairs #(1 2)) (try sum-pairs #())))

;; The bound of one vector is not that of another.
(define (switching v w)
  (let ((size (vector-length v)))
    (do ((i 0 (+ i 1)) (v v w) (sum 0 (+ sum (vector-ref v i)))) ((>= i size) sum))))
(show (list (try switching #(1 2) #(3 4)) (try switching #(1 2) #(3))))

;; A check cannot leave a loop that never runs, or a branch that is never taken.
(define (repeat-car x n) (do ((i 0 (+ i 1)) (sum 0 (+ sum (car x)))) ((= i n) sum)))
(define (safe-divide a b) (if (= b 0) 'undefined (quotient a b)))
(show (list (try repeat-car 5 0) (try repeat-car 5 1) (safe-divide 1 0)))
(show (if (pair? (vector-ref (vector 1) 0)) (/ 1 0) 'not-taken))

;; Merged checks must not fail early.
(define (write-three! v)
  (vector-set! v 0 'a)
  (vector-set! v 1 'b)
  (vector-set! v 2 'c))
(let ((v (vector 0 0)))
  (show (try write-three! v))
  (show v))

;; A procedure that gets only numbers directly also escapes to a caller that passes anything.
(define (double x) (+ x x))
(show (list (double 1) (double 2) (try double 1.5) (try double 'a)))
