#!scheme78
;;; Counts the points of a grid that are in the Mandelbrot set: floats, DO, and an early exit.

(DEFINE (INSIDE A B)
  (CATCH ANSWER
    (DO ((X 0.0 (+$ (-$ (*$ X X) (*$ Y Y)) A))
         (Y 0.0 (+$ (*$ 2.0 X Y) B))
         (STEP 0 (+ STEP 1)))
        ((= STEP 500) T)
      (IF (> (+$ (*$ X X) (*$ Y Y)) 4.0) (ANSWER NIL)))))

(DEFINE (PLACE I SIZE) (-$ (//$ (*$ 4.0 (FLOAT I)) (FLOAT SIZE)) 2.0))

(DEFINE (AREA SIZE)
  (DO ((I 0 (+ I 1))
       (TOTAL 0 (DO ((J 0 (+ J 1))
                     (TOTAL TOTAL (IF (INSIDE (PLACE I SIZE) (PLACE J SIZE)) (+ TOTAL 1) TOTAL)))
                    ((= J SIZE) TOTAL))))
      ((= I SIZE) TOTAL)))

(PRINT (AREA 1800))
