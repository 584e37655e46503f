;;; (CHECK form datum ...) prints nothing if the value of each form is EQUAL to the datum after it.

(ASET' CHECKS 0)

(DEFINE (COMPARE FORM GOT WANTED)
  (ASET' CHECKS (+ CHECKS 1))
  (IF (NOT (EQUAL GOT WANTED)) (PRINT (LIST FORM 'GAVE GOT))))

(MACRO CHECK CASES
  (IF CASES "(BLOCK (COMPARE ',(CAR CASES) ,(CAR CASES) ',(CADR CASES)) (CHECK . ,(CDDR CASES)))))

(DEFINE (REPORT) (PRIN1 CHECKS) (PRINC '| checks|) (TERPRI))
