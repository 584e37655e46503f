;;; Included by a file whose dialect folds symbols.

(DEFINE (Loud-Half X) (/ x 2))
