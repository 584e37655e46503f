#!scheme78
;;; Errors name the dialect's functions and use its notation.

(DEFINE (ID X) X)

(ERRSET (CAR (ID 'A)))
(ERRSET (RPLACA (ID NIL) 1))
(ERRSET (PLUS 1 (ID '(|a b| NIL))))
(ERRSET (LENGTH (ID '(1 . 2))))
(ERRSET (AMAPCAR ID (ID 5)))
(ERRSET ((ID '(LAMBDA (X) X)) 1))
(ERRSET (FUNCALL (ID '(LAMBDA (X) X)) 1))
(ERRSET ((ID ID) 1 2))
(ERRSET (CATCH OUT ((ID OUT))))
(ERRSET (// 1 (ID 0)))
(ERRSET (AARRAYCALL T (*ARRAY NIL T 2) (ID 2)))
(ERRSET •UNBOUND)
(ERRSET (READ))
(ERRSET (READLIST '(/( A)))
(ERRSET (ERROR '|Only a message|))

(DEFINE (INNER X) (LIST (ERROR '|Not a colour| X 'WRNG-TYPE-ARG)))
(DEFINE (OUTER X) (PRINT (INNER X)))
(OUTER '(7 NIL))

;; not in repl: that has `EVAL`, so calling a computed `LAMBDA` list is no error
