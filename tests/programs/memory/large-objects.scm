;;; Vectors, strings, bytevectors and integers too large for the nursery.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define garbage #f)
(define (churn)
  (do ((i 0 (+ i 1))) ((= i 100))
    (set! garbage (make-vector 10000 i))))

(define size 500000)

;; The fill of a large vector is younger than the vector is treated as being.
(define big (make-vector size (list 'fill)))
(churn)
(show (list (vector-ref big 0) (eq? (vector-ref big 0) (vector-ref big (- size 1)))))

;; Young objects scattered through it, and at both ends.
(do ((i 0 (+ i 4999))) ((>= i size))
  (vector-set! big i (list i)))
(vector-set! big (- size 1) (list -1))

(define (sum-of-numbers v)
  (do ((i 0 (+ i 1))
       (sum 0 (let ((x (car (vector-ref v i)))) (if (number? x) (+ sum x) sum))))
      ((= i (vector-length v)) sum)))

;; Copies of it hold those young objects too.
(let ((copy (vector-copy big)) (joined (vector-append big (vector (list 1000)))))
  (churn)
  (show (map sum-of-numbers (list big copy joined))))

(define text (make-string 2000000 #\a))
(string-set! text 1999999 #\x3bb)
(let ((longer (string-append text "end")))
  (churn)
  (show (list (string-length longer)
              (char->integer (string-ref longer 1999999))
              (substring longer 2000000 2000003)
              (bytevector-length (string->utf8 longer)))))

;; Bytes are never taken for pointers.
(define bytes (make-bytevector 3000001))
(do ((i 0 (+ i 1))) ((= i 3000001))
  (bytevector-u8-set! bytes i (modulo (* i 7) 256)))
(churn)
(show (do ((i 0 (+ i 1)) (sum 0 (+ sum (bytevector-u8-ref bytes i)))) ((= i 3000001) sum)))

(let ((huge (expt 3 100000)))
  (churn)
  (show (modulo huge 1000000007)))

;; Every size from nothing to a megabyte, kept together.
(let ((all (do ((n 0 (+ n 1 (quotient n 2)))
                (all '() (cons (list n (make-vector n n) (make-string n #\z)) all)))
               ((> n 140000) all))))
  (churn)
  (show (map (lambda (entry)
               (let ((n (car entry)))
                 (and (equal? (cdr entry) (list (make-vector n n) (make-string n #\z))) n)))
             all)))
