;;; Stable sorting of lists and vectors.

;; Schemes disagree on the order of the arguments, and only one of them can be a procedure.
(define (sort a b)
  (if (procedure? a) (%sorted b a) (%sorted a b)))

(define (sort! a b)
  (if (procedure? a) (%sort-in-place! b a) (%sort-in-place! a b)))

(define (%sorted items less?)
  (if (list? items) (%sort-list items less?) (%sorted-vector items less?)))

(define (%sort-in-place! items less?)
  (let ((result (%sorted-vector items less?)))
    (if (vector? items)
        (vector-copy! items 0 result)
        (do ((rest items (cdr rest))
             (index 0 (%fx+ index 1)))
            ((null? rest))
          (set-car! rest (vector-ref result index))))
    items))

(define (%sorted-vector items less?)
  (%check-procedure less?)
  (%sort-vector! (cond ((vector? items) (vector-copy items))
                       ((list? items) (list->vector items))
                       (else (%wrong-type items "a list or a vector")))
                 less?))
