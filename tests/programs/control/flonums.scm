;;; Flonums of every size survive calls, allocation and storage, and keep their IEEE behaviour.

(import (scheme base) (scheme inexact) (scheme write))

(define (show x) (write x) (newline))

(define samples
  (list 0.0 -0.0 1.0 -1.5 1e-30 1e30 -1e-30 1e-77 1e77 1e-300 1e300 5e-324 1.7976931348623157e308
        +inf.0 -inf.0))

(define-record-type cell (make-cell x) cell? (x cell-x set-cell-x!))

;; Allocates, and uses the floating-point registers.
(define (disturb n)
  (if (= n 0) '() (cons (* n 1.1e100) (disturb (- n 1)))))

;; The samples that F changes. There should be none.
(define (changed-by f)
  (let loop ((rest samples))
    (cond ((null? rest) '())
          ((eqv? (f (car rest)) (car rest)) (loop (cdr rest)))
          (else (cons (car rest) (loop (cdr rest)))))))

(show (changed-by (lambda (x) (let ((y (* x 1.0))) (disturb 5) (* y 1.0)))))
(show (changed-by (lambda (x) (do ((i 0 (+ i 1)) (y x (* y -1.0))) ((= i 10) y) (disturb 2)))))
(show (changed-by (lambda (x) (let* ((y (- x)) (get (lambda () (- y)))) (disturb 5) (get)))))
(show (changed-by (lambda (x)
                    (let ((v (make-vector 2 0.0)) (c (make-cell 0.0)))
                      (vector-set! v 1 (- x))
                      (disturb 5)
                      (set-cell-x! c (- (vector-ref v 1)))
                      (disturb 5)
                      (cell-x c)))))
(show (changed-by (lambda (x)
                    (let ((y (* x 1.0)))
                      (guard (e (#t (disturb 5) (* y e))) (raise 1.0))))))

;; More live flonums than registers, in every frame of a recursion.
(define (crowded x depth)
  (let ((a (* x 2.0)) (b (* x 4.0)) (c (* x 8.0)) (d (* x 16.0)) (e (* x 32.0)) (f (* x 64.0))
        (g (/ x 2.0)) (h (/ x 4.0)) (i (/ x 8.0)) (j (/ x 16.0)) (k (/ x 32.0)) (l (/ x 64.0))
        (m (* x -2.0)) (n (* x -4.0)) (o (* x -8.0)) (p (* x -16.0)) (q (* x -32.0)))
    (let ((below (if (= depth 0) (length (disturb 5)) (crowded (* x 2.0) (- depth 1)))))
      (+ below (/ a x) (/ b x) (/ c x) (/ d x) (/ e x) (/ f x) (/ g x) (/ h x) (/ i x) (/ j x)
         (/ k x) (/ l x) (/ m x) (/ n x) (/ o x) (/ p x) (/ q x)))))
(show (map (lambda (x) (crowded x 10)) '(1.0 1e-30 1e30 1e-200 1e200)))

;; From the smallest flonum to the largest, and one step more.
(show (do ((x 5e-324 (* x 2.0)) (n 0 (+ n 1))) ((infinite? x) n)))

;; Laws of arithmetic that do not hold.
(define (compare a b) (list (< a b) (<= a b) (= a b) (>= a b) (> a b) (not (< a b))))
(show (compare +nan.0 1.0))
(show (compare 1 +nan.0))
(show (compare 0.0 -0.0))
(show (map (lambda (x) (list (= x x) (nan? (- x x)) (nan? (* x 0.0)))) '(1.0 +inf.0 +nan.0)))
(show (map (lambda (x) (list (- x) (+ x 0.0) (- 0.0 x) (abs x) (/ 1.0 x) (eqv? x 0.0)))
           '(0.0 -0.0)))
(show (map (lambda (x) (list (- (+ x 1e30) 1e30) (- (* x 10.0) 1.0))) '(0.1 3.0)))

;; Equal flonums are eqv, however they were made.
(show (map (lambda (x) (eqv? (* x 2.0) (+ x x))) '(1.5 1e-30 1e30 1e300)))
