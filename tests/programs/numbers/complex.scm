;;; Exact and inexact complex numbers.

(import (scheme base) (scheme complex) (scheme inexact) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define (thousandths z)
  (map (lambda (x) (exact (round (* x 1000))))
       (list (real-part z) (imag-part z))))

(show (+ 1+2i 3-2i) (- 1+2i) (* +i +i) (* 1+2i 3+4i) (/ 1+2i 3+4i) (/ 2 +i) (expt 1+i 10))
(show (+ 1.5+2.0i 1) (- 1 1.5+2.0i) (* 1.5+2.0i 2.0-1.0i) (/ 4.0+2.0i 1.0+1.0i) (* 1+2i 0.5))
(show (make-rectangular 1 0) (make-rectangular 1 2.0) (make-rectangular 1/2 -1) (make-polar 2 0))
(show (real-part 5) (imag-part 5.0) (magnitude 3+4i) (magnitude -3.0+4.0i) (magnitude -5) (angle 1))
(show (= 1+2i 1.0+2.0i) (= 1 1.0+0.0i) (eqv? 1+2i 1.0+2.0i) (real? 1.0+0.0i) (zero? 0.0+0.0i))
(show (exact 1.5+2.0i) (exact 1.0+0.0i) (inexact 1/2+i) (sqrt -3-4i))
(apply show
       (map thousandths
            (list (make-polar 2 1) (angle -1-i) (angle -1) (exp 1+2i) (log -1.0) (sin 1+2i)
                  (acos 1+2i) (atan 1+2i) (expt +i +i) (expt -8 1/3))))
