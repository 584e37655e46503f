#!scheme78
;;; Code that is made at run time.

(INCLUDE |parts/checking.scm|)

(ASET' TOTAL 1)
(DEFINE (DOUBLE X) (* 2 X))
(DEFINE (QUADRUPLE X) (DOUBLE (DOUBLE X)))
(MACRO BACKWARDS FORM (REVERSE FORM))
(ASET' SHARED (LIST 1 2))

(CHECK ((ENCLOSE '(LAMBDA (X) (BACKWARDS Y (DOUBLE X) LIST)) '((Y . NEAR) (Y . FAR))) 4) (8 NEAR)
       (LET ((TOTAL 'LOCAL)) ((ENCLOSE '(LAMBDA () (ASET' TOTAL (+ TOTAL 1))) NIL))) 2
       TOTAL 2
       (LET ((NEXT (ENCLOSE '(LAMBDA () (ASET' N (+ N 1))) (LIST (CONS 'N 0))))) (NEXT) (NEXT)) 2
       (EQ ((ENCLOSE '(LAMBDA () X) "((X . ,SHARED)))) SHARED) T
       (EQ ((ENCLOSE "(LAMBDA () ',SHARED) NIL)) SHARED) T
       ((ENCLOSE "(LAMBDA () (,DOUBLE 4)) NIL)) 8
       (AMAPCAR (LAMBDA (NAMES) (PROCP (ENCLOSE "(LAMBDA ,NAMES 1) NIL))) '(() (A) (A B C D))) (0 1 4)
       (FLUIDBIND ((X 5)) (EVAL '(CATCH K (PROG () (RETURN (K "(,•X @SHARED))))))) (5 1 2)
       (BLOCK (EVAL '(DEFINE (DOUBLE X) (LIST X))) (QUADRUPLE 1)) ((1))
       (BLOCK (EVAL '(MACRO FIVE () 5)) (EVAL '(FIVE))) 5
       (LET ((F '(LAMBDA (X) (+ X 1)))) (MAPCAR F '(1 2))) (2 3))

(REPORT)
(ERRSET (ENCLOSE '(CAR X) NIL))
(ERRSET (ENCLOSE '(LAMBDA () 1) '(X)))
(ERRSET (EVAL 'NOWHERE))
(ENCLOSE '(LAMBDA () (IF)) NIL)
