#!scheme78
;;; Calls of global procedures, and arithmetic on small integers.

(DEFINE (TAK X Y Z)
  (IF (NOT (< Y X))
      Z
      (TAK (TAK (- X 1) Y Z) (TAK (- Y 1) Z X) (TAK (- Z 1) X Y))))

(DEFINE (FIB N)
  (IF (< N 2) N (+ (FIB (- N 1)) (FIB (- N 2)))))

(PRINT (TAK 36 20 11))
(PRINT (FIB 41))
