#!scheme78
;;; Sieves for primes again and again: arrays, PROG, and an assigned global.

(ASET' FOUND 0)

(DEFINE (SIEVE SIZE)
  (PROG (STRUCK I J)
        (SETQ STRUCK (*ARRAY NIL T SIZE) I 1)
   NEXT (SETQ I (+ I 1))
        (COND ((= I SIZE) (RETURN NIL))
              ((AARRAYCALL T STRUCK I) (GO NEXT)))
        (ASET' FOUND (+ FOUND 1))
        (SETQ J (* I I))
 STRIKE (IF (NOT (< J SIZE)) (GO NEXT))
        (STORE (AARRAYCALL T STRUCK J) T)
        (SETQ J (+ J I))
        (GO STRIKE)))

(DO ((ROUND 0 (+ ROUND 1))) ((= ROUND 6000)) (SIEVE 20000))
(PRINT FOUND)
