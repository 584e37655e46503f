;;; Continuations that become returns, and assigned variables that lose their boxes, or must not.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (first-negative items)
  (call/cc (lambda (return) (for-each (lambda (x) (when (negative? x) (return x))) items) 'none)))
(show (list (first-negative '(1 -2 -3)) (first-negative '(1))))

(define (nested x)
  (call/cc (lambda (outer) (+ 1 (call/cc (lambda (inner) (if x (outer 10) (inner 20))))))))
(show (list (nested #t) (nested #f)))

;; Leaving early still runs the after thunk, and restores the parameter.
(define depth (make-parameter 0))
(define (wound)
  (let* ((notes '())
         (result (call/cc
                  (lambda (leave)
                    (dynamic-wind (lambda () #f)
                                  (lambda () (parameterize ((depth 1)) (leave (depth))))
                                  (lambda () (set! notes (cons 'after notes))))))))
    (list result notes (depth))))
(show (wound))

(define (sum-to n)
  (let ((sum 0) (i 0))
    (do () ((= i n) sum)
      (set! i (+ i 1))
      (when (odd? i) (set! sum (+ sum i))))))
(show (sum-to 9))

;; No closure holds `returns`, but each return of `mark!` must see the last one's assignment.
(define again #f)
(define (mark!) (call/cc (lambda (k) (set! again k))))
(define (count-returns)
  (let ((returns 0))
    (mark!)
    (set! returns (+ returns 1))
    (if (< returns 3) (again #f) returns)))
(show (count-returns))

;; One copy of the recursion for each procedure that it is given.
(define (fold-tree f seed tree)
  (cond ((pair? tree) (fold-tree f (fold-tree f seed (car tree)) (cdr tree)))
        ((null? tree) seed)
        (else (f tree seed))))
(show (list (fold-tree + 0 '(1 (2 3) ((4)))) (fold-tree cons '() '(a (b) c))))
