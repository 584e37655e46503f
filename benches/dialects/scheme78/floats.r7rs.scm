;;; Counts the points of a grid that are in the Mandelbrot set: floats, do, and an early exit.

(define (inside? a b)
  (call/cc
   (lambda (answer)
     (do ((x 0.0 (+ (- (* x x) (* y y)) a))
          (y 0.0 (+ (* 2.0 x y) b))
          (step 0 (+ step 1)))
         ((= step 500) #t)
       (if (> (+ (* x x) (* y y)) 4.0) (answer #f))))))

(define (place i size) (- (/ (* 4.0 (inexact i)) (inexact size)) 2.0))

(define (area size)
  (do ((i 0 (+ i 1))
       (total 0 (do ((j 0 (+ j 1))
                     (total total (if (inside? (place i size) (place j size)) (+ total 1) total)))
                    ((= j size) total))))
      ((= i size) total)))

(write (area 1800))
