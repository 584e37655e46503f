;;; Collections preserve sharing, cycles, empty objects and long chains.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define garbage #f)
(define (churn)
  (do ((i 0 (+ i 1))) ((= i 500))
    (set! garbage (make-vector 2000 i))))

(define-record-type node (make-node key next) node? (key key) (next next set-next!))
(define-record-type token (make-token) token?)

;; Sixty levels of sharing would not fit in memory as a tree.
(let ((graph (do ((i 0 (+ i 1)) (x (list 'leaf) (cons x x))) ((= i 60) x))))
  (churn)
  (show (do ((x graph (car x)) (depth 0 (+ depth 1)))
            ((not (eq? (car x) (cdr x))) (list depth x)))))

;; A cycle through each kind of container.
(let* ((n (make-node 'key #f)) (v (vector n)) (p (cons v #f)))
  (set-next! n (lambda () p))
  (set-cdr! p p)
  (churn)
  (show (list (eq? (cdr p) p) (eq? ((next (vector-ref (car p) 0))) p))))

;; Objects with no content still have a place, and do not disturb their neighbours.
(let* ((all (list (make-token) (make-vector 0) (make-string 0) (make-bytevector 0) (make-token)
                  (make-string 1 #\a)))
       (first (car all)))
  (churn)
  (show (list (eq? first (car all)) (eq? first (list-ref all 4)) (vector-length (list-ref all 1))
              (list-ref all 2) (bytevector-length (list-ref all 3)) (list-ref all 5))))

;; A long chain that alternates between kinds of link.
(let ((chain (do ((i 0 (+ i 1))
                  (x #f (case (modulo i 3)
                          ((0) (cons x i))
                          ((1) (vector i x))
                          (else (make-node i x)))))
                 ((= i 15000) x))))
  (churn)
  (show (let walk ((x chain) (sum 0))
          (cond ((pair? x) (walk (car x) (+ sum (cdr x))))
                ((vector? x) (walk (vector-ref x 1) (+ sum (vector-ref x 0))))
                ((node? x) (walk (next x) (+ sum (key x))))
                (else sum)))))

;; Objects that grow old and then die, beside others that stay.
(let ((window (make-vector 50 (vector 0))))
  (do ((i 0 (+ i 1))) ((= i 3000))
    (vector-set! window (modulo (* i i) 47) (make-vector 5000 i)))
  (show (apply + (map (lambda (v) (vector-ref v (- (vector-length v) 1))) (vector->list window)))))
