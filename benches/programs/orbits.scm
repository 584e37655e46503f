;;; Floats in records: planets that pull on each other, with immutable vectors in three dimensions.

(import (scheme base) (scheme inexact) (scheme read) (scheme write))

(define-record-type vec (make-vec x y z) vec? (x vec-x) (y vec-y) (z vec-z))

(define-record-type body
  (make-body mass position velocity)
  body?
  (mass mass)
  (position position set-position!)
  (velocity velocity set-velocity!))

(define (vec+ a b)
  (make-vec (+ (vec-x a) (vec-x b)) (+ (vec-y a) (vec-y b)) (+ (vec-z a) (vec-z b))))

(define (vec- a b)
  (make-vec (- (vec-x a) (vec-x b)) (- (vec-y a) (vec-y b)) (- (vec-z a) (vec-z b))))

(define (scale k a)
  (make-vec (* k (vec-x a)) (* k (vec-y a)) (* k (vec-z a))))

(define (norm-squared a)
  (+ (square (vec-x a)) (square (vec-y a)) (square (vec-z a))))

(define (for-each-pair f items)
  (unless (null? items)
    (for-each (lambda (other) (f (car items) other)) (cdr items))
    (for-each-pair f (cdr items))))

(define (attract! a b dt)
  (let* ((offset (vec- (position b) (position a)))
         (d2 (norm-squared offset))
         (pull (/ dt (* d2 (sqrt d2)))))
    (set-velocity! a (vec+ (velocity a) (scale (* pull (mass b)) offset)))
    (set-velocity! b (vec- (velocity b) (scale (* pull (mass a)) offset)))))

(define (step! bodies dt)
  (for-each-pair (lambda (a b) (attract! a b dt)) bodies)
  (for-each (lambda (b) (set-position! b (vec+ (position b) (scale dt (velocity b))))) bodies))

;; A sun, and planets on nearly circular orbits.
(define (solar-system planets)
  (do ((i planets (- i 1))
       (bodies '() (let ((radius (inexact i)))
                     (cons (make-body 1e-5
                                      (make-vec radius 0.0 (* 0.01 radius))
                                      (make-vec 0.0 (/ (sqrt radius)) 0.0))
                           bodies))))
      ((= i 0) (cons (make-body 1.0 (make-vec 0.0 0.0 0.0) (make-vec 0.0 0.0 0.0)) bodies))))

(let* ((bodies (solar-system (read)))
       (steps (read)))
  (do ((i 0 (+ i 1))) ((= i steps))
    (step! bodies 0.001))
  (write (map (lambda (b) (exact (round (* 1e6 (vec-x (position b)))))) bodies))
  (newline))
