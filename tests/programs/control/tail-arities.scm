;;; Tail calls through unknown procedures, between every two argument counts from 0 to 12.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

;; Filled at run time, and indexed by the number of arguments.
(define receivers (make-vector 13 #f))

;; The argument counts of the calls still to make, and the number that arrived intact.
(define plan '())
(define intact 0)

(define (arrive . arguments)
  (when (let check ((rest arguments) (n 1))
          (or (null? rest) (and (eqv? (car rest) n) (check (cdr rest) (+ n 1)))))
    (set! intact (+ intact 1))))

(define (next!)
  (let ((count (car plan)))
    (set! plan (cdr plan))
    count))

;; The calls are written out in each receiver, so that it replaces its own frame with theirs.
(define-syntax receiver
  (syntax-rules ()
    ((_ argument ...)
     (lambda (argument ...)
       (arrive argument ...)
       (if (null? plan)
           (length (list argument ...))
           (let* ((count (next!)) (target (vector-ref receivers count)))
             (case count
               ((0) (target))
               ((1) (target 1))
               ((2) (target 1 2))
               ((3) (target 1 2 3))
               ((4) (target 1 2 3 4))
               ((5) (target 1 2 3 4 5))
               ((6) (target 1 2 3 4 5 6))
               ((7) (target 1 2 3 4 5 6 7))
               ((8) (target 1 2 3 4 5 6 7 8))
               ((9) (target 1 2 3 4 5 6 7 8 9))
               ((10) (target 1 2 3 4 5 6 7 8 9 10))
               ((11) (target 1 2 3 4 5 6 7 8 9 10 11))
               ((12) (target 1 2 3 4 5 6 7 8 9 10 11 12)))))))))

(vector-set! receivers 0 (receiver))
(vector-set! receivers 1 (receiver a))
(vector-set! receivers 2 (receiver a b))
(vector-set! receivers 3 (receiver a b c))
(vector-set! receivers 4 (receiver a b c d))
(vector-set! receivers 5 (receiver a b c d e))
(vector-set! receivers 6 (receiver a b c d e f))
(vector-set! receivers 7 (receiver a b c d e f g))
(vector-set! receivers 8 (receiver a b c d e f g h))
(vector-set! receivers 9 (receiver a b c d e f g h i))
(vector-set! receivers 10 (receiver a b c d e f g h i j))
(vector-set! receivers 11 (receiver a b c d e f g h i j k))
(vector-set! receivers 12 (receiver a b c d e f g h i j k l))

(define (follow counts)
  (set! plan counts)
  ((vector-ref receivers 0)))

;; The caller's own variables must survive whatever the chain does to the stack.
(do ((from 0 (+ from 1))) ((> from 12))
  (show (do ((to 12 (- to 1))
             (results '() (cons (follow (list from to)) results)))
            ((< to 0) (cons from results)))))
(show intact)
