#!cs61a
;;; Endless streams: the numbers whose only prime factors are 2, 3 and 5, and a series for pi.

(define (take count stream)
  (if (= count 0) nil (cons (car stream) (take (- count 1) (cdr-stream stream)))))

(define (nth index stream)
  (if (= index 0) (car stream) (nth (- index 1) (cdr-stream stream))))

(define (scale factor stream)
  (cons-stream (* factor (car stream)) (scale factor (cdr-stream stream))))

(define (merge a b)
  (cond ((< (car a) (car b)) (cons-stream (car a) (merge (cdr-stream a) b)))
        ((> (car a) (car b)) (cons-stream (car b) (merge a (cdr-stream b))))
        (else (merge a (cdr-stream b)))))

(define smooth
  (cons-stream 1 (reduce merge (map (lambda (prime) (scale prime smooth)) '(2 3 5)))))

(print (take 15 smooth))
(print "The thousandth is" (nth 999 smooth))

;; Nilakantha's series: 3 + 4/(2*3*4) - 4/(4*5*6) + ...
(define (estimates sum n sign)
  (cons-stream sum (estimates (+ sum (/ (* 4 sign) n (+ n 1) (+ n 2))) (+ n 2) (- sign))))

(print (map (lambda (index) (nth index (estimates 3 2 1))) '(0 1 10 100)))
