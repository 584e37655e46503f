;;; Identities over all pairs of integers near the sizes at which the representation or the method
;;; changes. Each line names a law and lists the pairs that break it.

(import (scheme base) (scheme write))

(define (around n)
  (list (- n 1) n (+ n 1) (- 1 n) (- n)))

(define integers
  (apply append
         (around (expt 3 100))
         (map (lambda (bits) (around (expt 2 bits))) '(0 60 64 128 256))))

(define (check name law)
  (define failures '())
  (for-each (lambda (a)
              (for-each (lambda (b)
                          (unless (law a b)
                            (set! failures (cons (list a b) failures))))
                        integers))
            integers)
  (write (cons name failures))
  (newline))

(check 'sum (lambda (a b) (eqv? (- (+ a b) b) a)))
(check 'order (lambda (a b) (eq? (< a b) (negative? (- a b)))))
(check 'product (lambda (a b) (eqv? (* (+ a b) (- a b)) (- (* a a) (* b b)))))
(check 'ratio (lambda (a b) (or (zero? b) (eqv? (* (/ a b) b) a))))
(check 'truncate (lambda (a b) (or (zero? b) (eqv? (+ (* (quotient a b) b) (remainder a b)) a))))
(check 'floor (lambda (a b) (or (zero? b) (eqv? (+ (* (floor (/ a b)) b) (modulo a b)) a))))
