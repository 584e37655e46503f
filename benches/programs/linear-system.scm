;;; Floats in vectors: Gaussian elimination, then power iteration on the same matrix.

(import (scheme base) (scheme inexact) (scheme read) (scheme write))

(define (tabulate n f)
  (let ((v (make-vector n)))
    (do ((i 0 (+ i 1))) ((= i n) v)
      (vector-set! v i (f i)))))

(define (dot a b start)
  (do ((i start (+ i 1))
       (sum 0.0 (+ sum (* (vector-ref a i) (vector-ref b i)))))
      ((= i (vector-length a)) sum)))

;; Solves A x = B. The diagonal of A dominates, so there is no need to pivot.
(define (solve a b)
  (let ((n (vector-length a)) (a (vector-map vector-copy a)) (x (vector-copy b)))
    (do ((k 0 (+ k 1))) ((= k n))
      (do ((i (+ k 1) (+ i 1))) ((= i n))
        (let* ((pivot (vector-ref a k))
               (row (vector-ref a i))
               (factor (/ (vector-ref row k) (vector-ref pivot k))))
          (do ((j k (+ j 1))) ((= j n))
            (vector-set! row j (- (vector-ref row j) (* factor (vector-ref pivot j)))))
          (vector-set! x i (- (vector-ref x i) (* factor (vector-ref x k)))))))
    (do ((i (- n 1) (- i 1))) ((< i 0) x)
      (let ((row (vector-ref a i)))
        (vector-set! x i (/ (- (vector-ref x i) (dot row x (+ i 1))) (vector-ref row i)))))))

(define (largest-eigenvalue a start)
  (let loop ((v start) (steps 50))
    (let* ((image (vector-map (lambda (row) (dot row v 0)) a))
           (size (sqrt (dot image image 0))))
      (if (= steps 0)
          size
          (loop (vector-map (lambda (x) (/ x size)) image) (- steps 1))))))

(define (make-matrix n diagonal)
  (tabulate n (lambda (i)
                (tabulate n (lambda (j) (if (= i j) diagonal (/ 1.0 (+ 1 (abs (- i j))))))))))

(let* ((n (read))
       (rounds (read)))
  (do ((i 0 (+ i 1))) ((= i rounds))
    (let* ((a (make-matrix n (+ 20.0 i)))
           (x (solve a (tabulate n inexact))))
      (write (exact (round (* 1e6 (+ (vector-ref x 1) (largest-eigenvalue a x))))))
      (newline))))
