#!scheme78
;;; READ and the compiler's reader agree, and what PRIN1 writes reads back.

(DEFINE (SAME X)
  (LET ((FROM-INPUT (READ)))
    (PRINT X)
    (IF (NOT (EQUAL X FROM-INPUT)) (PRINT (LIST 'BUT 'READ 'GAVE FROM-INPUT)))
    (IF (NOT (EQUAL X (READLIST (EXPLODE X)))) (PRINT 'CHANGED))))

(AMAPC SAME
       '(Mixed |Mixed| a|b c|d // / /a |and/or| |a/|b| || |12| /. A\B:#^$! #|X| 1+ - 1E
         10. -5 +7 .2 1.0E6 1e21 -1.5e-9 123456789012345678901234567890 é
         () nil |NIL| (A . B) (A .(B)) (aset' x 1) •x ≡y
         "(A ,B @C . ,D) `(A `(,,B ,@C) @D)))

(PRINT (READ 'END))
(TERPRI)
(PRINC '(|Two words| 1.5))
(TYO 33)
(PRINT (LIST CAR (HUNK 1 2 3) (*ARRAY NIL T 2 2) (GENSYM)))
(PRINT (FLATSIZE (LET ((RING (LIST 1))) (RPLACD RING RING))))
(SPRINTER '(DEFINE (LONG-ENOUGH-TO-BREAK FIRST SECOND)
             (COND ((GREATERP FIRST SECOND) (LIST FIRST SECOND FIRST SECOND FIRST)) (T NIL))))
