#!scheme78
;;; The kernel and the system's extensions.

(INCLUDE |parts/checking.scm|)

(DEFINE ONE (LAMBDA (X) (LIST X 1)))
(DEFINE TWO (X) 'IGNORED (LIST X 2))
(define (three x) (list x 3))
(ASET' TRAIL NIL)
(DEFINE (NOTE X) (ASET' TRAIL (CONS X TRAIL)) X)
(DEFINE (MAKE-LATER X) (DEFINE LATER (LAMBDA () X)))
(ASET' X 'GLOBAL)

(CHECK (LIST (ONE 'A) (TWO 'B) (THREE 'C)) ((A 1) (B 2) (C 3))
       (BLOCK (MAKE-LATER 'LOCAL) (LATER)) GLOBAL
       (LIST (IF NIL 1) (IF '() 1 2) (IF 0 1 2) (IF 'NIL 1 2)) (NIL 2 1 2)
       (BLOCK ((BLOCK (NOTE 1) LIST) (NOTE 2) (NOTE 3)) TRAIL) (3 2 1)
       (LET ((X 1)) (LIST X (ASET' X 2) X ≡X)) (1 2 2 2)
       (LET ((X 1) (Y X) Z) (LIST X Y Z)) (1 GLOBAL NIL)
       (BLOCK (ASET' FRESH 5) FRESH) 5
       (LABELS ((F (LAMBDA () (G))) ((G) 'OLD)) (BLOCK (ASET' G (LAMBDA () 'NEW)) (F))) NEW
       (ITERATE SUM ((N 4)) (IF (= N 0) 0 (+ N (SUM (- N 1))))) 10
       (ITERATE DOWN ((N 1000000)) (OR (= N 0) (AND T (DOWN (- N 1))))) T
       (LIST (AND) (OR) (AND 1 2) (AND NIL 2) (OR NIL 3) (COND) (COND (NIL 1) (4))) (T NIL 2 NIL 3 NIL 4)
       (COND ((MEMQ 'B '(A B C)) => LENGTH) (T 0)) 2
       (LIST (TEST (CDR '(1 2)) CAR 0) (TEST NIL (ERROR) 0)) (2 0)
       ;; A magic word wins in the operator's place, and is an ordinary name elsewhere.
       (LET ((BLOCK 7) (COMMENT LIST)) (BLOCK (COMMENT BLOCK))) (7))

(CHECK (DO ((A 0 B) (B 1 (+ A B)) (N 0 (+ N 1)) (SAME 'S) (EMPTY)) ((= N 10) (LIST A SAME EMPTY))) (55 S NIL)
       (DO ((I 0 (+ I 1)) (SEEN NIL (CONS I SEEN))) ((= I 3) SEEN) (ASET' I 100)) (2 1 0)
       (DO ((I 0 (+ I 1))) ((= I 1))) NIL
       (AMAPCAR + '(1 2 3) '(10 20) '(100 200)) (111 222)
       (AMAPLIST APPEND '(1 2) '(A B)) ((1 2 A B) (2 B))
       (BLOCK (ASET' TRAIL NIL) (LIST (AMAPC NOTE '(1 2)) TRAIL)) (NIL (2 1)))

(CHECK (PROG (N ALL)
             (SETQ N 3)
        TOP  (COND ((= N 0) (NOTE 'OUT) (GO 99)))
             (SETQ ALL (CONS N ALL) N (- N 1))
             (LET ((M N)) (IF (= M 1) (GO TOP)) (SETQ ALL (CONS '- ALL)))
             (GO TOP)
        99   (OR ALL (RETURN 'EMPTY))
             (RETURN ALL))
       (- 1 2 - 3)
       (PROG () 'TAG (NOTE 1)) NIL
       (PROG () (AMAPC (LAMBDA (X) (IF (> X 1) (RETURN X))) '(1 2 3)) (RETURN 'NONE)) 2
       (PROG (N) (SETQ N 0) AGAIN (SETQ N (+ N 1)) (LIST (PROG () (IF (< N 5) (GO AGAIN)))) (RETURN N)) 5
       (LET ((RETURN LIST) (GO LIST)) (GO (RETURN 1) (PROG () (RETURN 2)))) ((1) 2))

;;;; Fluid variables and escape objects

(DEFINE (DEPTH) •X)
(FLUIDSET' X 'OUTERMOST)

(DEFINE (COUNT-RETURNS)
  (LET ((COUNT 0) (AGAIN NIL) (SEEN NIL))
    (FLUIDBIND ((X 'INSIDE))
      (BLOCK (CATCH HERE (ASET' AGAIN HERE))
             (ASET' SEEN (CONS •X SEEN))))
    (ASET' SEEN (CONS •X SEEN))
    (IF (< (ASET' COUNT (+ COUNT 1)) 2) (AGAIN NIL) SEEN)))

(CHECK (LIST X (DEPTH)) (GLOBAL OUTERMOST)
       (FLUIDBIND ((X 1)) (FLUIDBIND ((X 2) (Y •X)) (LIST (DEPTH) (FLUID Y)))) (2 1)
       (LIST (FLUIDBIND ((X 1)) (BLOCK (FLUIDSET' X 5) (DEPTH))) (DEPTH)) (5 OUTERMOST)
       (LIST (CATCH OUT (FLUIDBIND ((X 1)) (OUT (DEPTH)))) (DEPTH)) (1 OUTERMOST)
       (COUNT-RETURNS) (OUTERMOST INSIDE OUTERMOST INSIDE)
       (ERRSET •NOWHERE NIL) NIL
       (LIST (PROCP ONE) (PROCP CONS) (CATCH K (PROCP K)) (PROCP LIST) (PROCP PRINT) (PROCP 'CAR))
       (1 2 1 (0) (1 . 2) NIL))

;; A top-level form may return more than once.
(ASET' ROUND (CATCH K (BLOCK (ASET' RESTART K) 0)))
(IF (< ROUND 3) (RESTART (+ ROUND 1)))
(CHECK ROUND 3)

(REPORT)
