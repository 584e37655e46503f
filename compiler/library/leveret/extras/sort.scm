;;; Stable sorting of lists and vectors: a merge sort between two vectors.

;; Schemes disagree on the order of the arguments, and only one of them can be a procedure.
(define (sort a b)
  (if (procedure? a) (sorted b a) (sorted a b)))

(define (sort! a b)
  (if (procedure? a) (sort-in-place! b a) (sort-in-place! a b)))

(define (sorted items less?)
  (let ((result (sorted-vector items less?)))
    (if (vector? items) result (vector->list result))))

(define (sort-in-place! items less?)
  (let ((result (sorted-vector items less?)))
    (if (vector? items)
        (vector-copy! items 0 result)
        (do ((rest items (cdr rest))
             (index 0 (%fx+ index 1)))
            ((null? rest))
          (set-car! rest (vector-ref result index))))
    items))

(define (sorted-vector items less?)
  (%check-procedure less?)
  (let ((result (cond ((vector? items) (vector-copy items))
                      ((list? items) (list->vector items))
                      (else (%wrong-type items "a list or a vector")))))
    (merge-sort! result (vector-copy result) 0 (vector-length result) less?)
    result))

(define longest-insertion-sort 4)

;; Sorts a range of `target`. The same range of `spare` starts as a copy, and ends as anything.
(define (merge-sort! target spare start end less?)
  (if (%fx<= (%fx- end start) longest-insertion-sort)
      (insertion-sort! target start end less?)
      (let ((middle (%fxshift-right (%fx+ start end) 1)))
        (merge-sort! spare target start middle less?)
        (merge-sort! spare target middle end less?)
        (if (less? (vector-ref spare middle) (vector-ref spare (%fx- middle 1)))
            (merge! target spare start middle end less?)
            (copy-range! target start spare start end)))))

(define (insertion-sort! items start end less?)
  (do ((next (%fx+ start 1) (%fx+ next 1)))
      ((%fx>= next end))
    (let ((item (vector-ref items next)))
      (let shift ((hole next))
        (cond ((and (%fx> hole start) (less? item (vector-ref items (%fx- hole 1))))
               (vector-set! items hole (vector-ref items (%fx- hole 1)))
               (shift (%fx- hole 1)))
              (else (vector-set! items hole item)))))))

;; The right half wins only when it is strictly less, which keeps equal items in order.
(define (merge! target source start middle end less?)
  (let loop ((left start) (right middle) (at start))
    (let ((a (vector-ref source left))
          (b (vector-ref source right))
          (next (%fx+ at 1)))
      (cond ((less? b a)
             (vector-set! target at b)
             (if (%fx< (%fx+ right 1) end)
                 (loop left (%fx+ right 1) next)
                 (copy-range! target next source left middle)))
            (else
             (vector-set! target at a)
             (if (%fx< (%fx+ left 1) middle)
                 (loop (%fx+ left 1) right next)
                 (copy-range! target next source right end)))))))

;; Most ranges are too short to repay a call of the runtime.
(define (copy-range! target at source start end)
  (do ((from start (%fx+ from 1))
       (to at (%fx+ to 1)))
      ((%fx>= from end))
    (vector-set! target to (vector-ref source from))))
