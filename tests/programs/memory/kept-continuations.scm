;;; The frames of a saved continuation keep their objects, and find them after they move.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define garbage #f)
(define (churn)
  (do ((i 0 (+ i 1))) ((= i 2000))
    (set! garbage (make-vector 400 i))))

;; Each frame holds a list, a string, a flonum and an integer that nothing else does.
(define (descend n at-bottom)
  (if (= n 0)
      (at-bottom)
      (let* ((items (list n n))
             (text (number->string n))
             (tiny (* n 1e-300))
             (below (descend (- n 1) at-bottom)))
        (+ below n (cadr items) (string->number text) (if (= tiny (* n 1e-300)) 1 0)))))

;; One continuation, entered several times with collections between.
(let ((saved #f) (rounds 0))
  (show (descend 200 (lambda () (call/cc (lambda (k) (set! saved k) 0)))))
  (churn)
  (set! rounds (+ rounds 1))
  (when (< rounds 4)
    (saved (* rounds 1000000))))

;; Many continuations, abandoned before they first return and resumed much later.
(define back #f)

(define (suspend-at depth)
  (call/cc (lambda (leave)
             (let ((result (descend depth (lambda () (call/cc leave)))))
               (back result)))))

(define (resume k)
  (call/cc (lambda (here) (set! back here) (k 0))))

(let ((waiting (map suspend-at '(1 2 3 5 8 13 21 34 55 89))))
  (churn)
  (show (map resume waiting))
  (churn)
  (show (map resume (reverse waiting))))

;; A saved frame and the rest of the program agree on an object's identity.
(let* ((shared (list 'before))
       (holder (vector shared))
       (k (call/cc values)))
  (when (procedure? k)
    (churn)
    (set-car! (vector-ref holder 0) (list 'after))
    (churn)
    (k #f))
  (show (list shared (eq? shared (vector-ref holder 0)))))

;; A continuation also keeps its thunks, handlers and parameter values.
(let ((p (make-parameter #f)) (saved #f) (rounds 0))
  (let ((label (list 'wind)) (reply (list 'handled)))
    (parameterize ((p (list 'bound)))
      (dynamic-wind
       (lambda () (show label))
       (lambda ()
         (with-exception-handler
          (lambda (e) reply)
          (lambda ()
            (call/cc (lambda (k) (set! saved k)))
            (show (list (p) (raise-continuable 0))))))
       list)))
  (churn)
  (set! rounds (+ rounds 1))
  (when (< rounds 2)
    (saved #f)))
