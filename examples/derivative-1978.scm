#!scheme78
;;; Symbolic differentiation in the dialect of 1978. Each operator keeps its rule on its property
;;; list, and a macro turns a rule's template into a procedure.

(MACRO DEFRULE (PATTERN TEMPLATE)
  "(PUTPROP ',(CAR PATTERN) (LAMBDA ,(CDR PATTERN) ,TEMPLATE) 'RULE))

;; The variable is fluid, so that no rule has to pass it on.
(DEFINE (D FORM)
  (COND ((ATOM FORM) (IF (EQ FORM •VARIABLE) 1 0))
        ((GET (CAR FORM) 'RULE) => (LAMBDA (RULE) (APPLY RULE (CDR FORM))))
        (T (•GIVE-UP "(NO RULE FOR ,(CAR FORM))))))

(DEFINE (DERIVATIVE FORM VARIABLE)
  (CATCH GIVE-UP
    (FLUIDBIND ((VARIABLE VARIABLE) (GIVE-UP GIVE-UP))
      (D FORM))))

(DEFINE (SUM A B)
  (COND ((EQUAL A 0) B)
        ((EQUAL B 0) A)
        (T "(+ ,A ,B))))

(DEFINE (PRODUCT A B)
  (COND ((MEMBER 0 (LIST A B)) 0)
        ((EQUAL A 1) B)
        ((EQUAL B 1) A)
        (T "(* ,A ,B))))

(DEFRULE (+ U V) (SUM (D U) (D V)))
(DEFRULE (* U V) (SUM (PRODUCT (D U) V) (PRODUCT U (D V))))
(DEFRULE (SIN U) (PRODUCT "(COS ,U) (D U)))

(AMAPC (LAMBDA (FORM) (BLOCK (PRIN1 (DERIVATIVE FORM 'X)) (TERPRI)))
       '((* X (+ X Y)) (SIN (* 3 X)) (+ X (TAN X))))
