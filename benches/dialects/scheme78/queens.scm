#!scheme78
;;; Counts the ways to place queens: list walking, and predicates that return T or NIL.

(DEFINE (SAFE ROW DISTANCE PLACED)
  (OR (NULL PLACED)
      (AND (NOT (= (CAR PLACED) (+ ROW DISTANCE)))
           (NOT (= (CAR PLACED) (- ROW DISTANCE)))
           (SAFE ROW (+ DISTANCE 1) (CDR PLACED)))))

(DEFINE (WAYS UNTRIED PASSED PLACED)
  (COND ((NULL UNTRIED) (IF (NULL PASSED) 1 0))
        (T (+ (IF (SAFE (CAR UNTRIED) 1 PLACED)
                  (WAYS (APPEND (CDR UNTRIED) PASSED) NIL (CONS (CAR UNTRIED) PLACED))
                  0)
              (WAYS (CDR UNTRIED) (CONS (CAR UNTRIED) PASSED) PLACED)))))

(DEFINE (ROWS N)
  (DO ((I N (- I 1)) (ALL NIL (CONS I ALL))) ((= I 0) ALL)))

(PRINT (WAYS (ROWS 13) NIL NIL))
