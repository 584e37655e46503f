;;; A young object survives when the only pointer to it is in an old one.

(import (scheme base) (scheme lazy) (scheme write))

(define (show x) (write x) (newline))

;; Allocates several megabytes in few objects, so that there are collections in every mode.
(define garbage #f)
(define (churn)
  (do ((i 0 (+ i 1))) ((= i 4000))
    (set! garbage (make-vector 200 i))))

(define-record-type holder (make-holder a b) holder? (a holder-a) (b holder-b set-holder-b!))

(define pair (cons #f #f))
(define slots (make-vector 3 #f))
(define filled (make-vector 3 #f))
(define copied (make-vector 3 #f))
(define items (list #f #f #f))
(define record (make-holder 'fixed #f))
(define global #f)
(define cell
  (let ((content #f))
    (cons (lambda () content) (lambda (x) (set! content x)))))
(define promise (delay (list 'forced (vector-ref slots 0))))

(define (young n) (list n (number->string n)))

(do ((round 1 (+ round 1))) ((> round 3))
  (churn)
  (set-car! pair (young round))
  (set-cdr! pair (young (+ round 10)))
  (vector-set! slots 0 (young (+ round 20)))
  (vector-set! slots 1 (* round (expt 10 25)))
  (vector-set! slots 2 (let ((captured (young (+ round 30)))) (lambda () captured)))
  (vector-fill! filled (young (+ round 40)) 1)
  (vector-copy! copied 1 (vector (young (+ round 50)) (/ round 7)))
  (list-set! items 2 (young (+ round 60)))
  (set-holder-b! record (make-holder (young (+ round 70)) (* round 1e300)))
  (set! global (young (+ round 80)))
  ((cdr cell) (young (+ round 90)))
  (force promise)
  (churn)
  (show (list pair (vector-ref slots 0) (vector-ref slots 1) ((vector-ref slots 2))))
  (show (list filled copied items global ((car cell)) (force promise)))
  (show (list (holder-a (holder-b record)) (= (holder-b (holder-b record)) (* round 1e300)))))

;; An object made in this procedure may be old by the time of the store.
(define (fresh-then-old n)
  (let ((p (cons #f #f)) (v (vector #f)))
    (churn)
    (set-car! p (young n))
    (vector-set! v 0 (young (+ n 1)))
    (churn)
    (list p v)))
(show (fresh-then-old 5))

;; One slot that alternates between pointers and other values.
(do ((i 0 (+ i 1))) ((= i 1000))
  (set-car! pair (if (odd? i) (young i) i)))
(churn)
(show (car pair))

;; A queue, whose last pair keeps getting a younger one.
(let ((head (list 0)))
  (do ((i 1 (+ i 1)) (tail head (cdr tail))) ((> i 2000))
    (set! garbage (make-vector 500 i))
    (set-cdr! tail (list i)))
  (show (apply + head)))
