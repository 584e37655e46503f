;;; The stable sort under `sort` and SRFI 132: a merge sort between two vectors, which gallops
;;; through the long stretches that nearly sorted data have.

(define-library (leveret internal sorting)
  (import (leveret core))
  (export %sort-vector! %sort-list %merge-ranges!)
  (begin
    (define %longest-insertion-sort 4)

    ;; How many items in a row one side must supply before the merge looks further ahead.
    (define %streak-to-gallop 7)

    ;; A longer list repays the copying to a vector and back.
    (define %longest-list-to-merge 32)

    (define (%sort-list items less?)
      (let ((size (%proper-length items)))
        (%check-procedure less?)
        (cond ((not size) (%not-a-list items))
              ((%fx= size 0) '())
              ((%fx<= size %longest-list-to-merge) (%sort-prefix items size less?))
              (else (%vector-slice->list (%sort-vector! (list->vector items) less?) 0 size)))))

    (define (%sort-prefix items size less?)
      (case size
        ((1) (list (car items)))
        ((2) (let ((a (car items)) (b (cadr items)))
               (if (less? b a) (list b a) (list a b))))
        (else
         (let* ((half (%fxshift-right size 1))
                (rest (do ((rest items (cdr rest)) (count half (%fx- count 1)))
                          ((%fx= count 0) rest)))
                (front (%sort-prefix items half less?))
                (back (%sort-prefix rest (%fx- size half) less?)))
           (let merge ((as front) (bs back))
             (cond ((less? (car bs) (car as))
                    (cons (car bs) (if (null? (cdr bs)) as (merge as (cdr bs)))))
                   (else (cons (car as) (if (null? (cdr as)) bs (merge (cdr as) bs))))))))))

    ;; An escape from `less?` may lose items, so the vector must be the caller's own. It is returned.
    (define (%sort-vector! items less?)
      (%check-procedure less?)
      (unless (and (or (eq? less? <) (eq? less? >)) (%sort-fixnums! items (eq? less? >)))
        (%merge-sort! items (vector-copy items) 0 (vector-length items) less?))
      items)

    ;; Sorts a range of `target`. The same range of `spare` starts as a copy, and ends as anything.
    (define (%merge-sort! target spare start end less?)
      (if (%fx<= (%fx- end start) %longest-insertion-sort)
          (%insertion-sort! target start end less?)
          (let ((middle (%fxshift-right (%fx+ start end) 1)))
            (%merge-sort! spare target start middle less?)
            (%merge-sort! spare target middle end less?)
            (if (less? (vector-ref spare middle) (vector-ref spare (%fx- middle 1)))
                (%merge! target start spare start middle middle end less?)
                (%copy-range! target start spare start end)))))

    (define (%insertion-sort! items start end less?)
      (do ((next (%fx+ start 1) (%fx+ next 1)))
          ((%fx>= next end))
        (let ((item (vector-ref items next)))
          (let shift ((hole next))
            (cond ((and (%fx> hole start) (less? item (vector-ref items (%fx- hole 1))))
                   (vector-set! items hole (vector-ref items (%fx- hole 1)))
                   (shift (%fx- hole 1)))
                  (else (vector-set! items hole item)))))))

    ;; Merges the two parts of `source`, either of which may be empty, into `target` from `at`.
    (define (%merge-ranges! target at source middle less?)
      (let ((end (vector-length source)))
        (if (and (%fx< 0 middle) (%fx< middle end))
            (%merge! target at source 0 middle middle end less?)
            (%copy-range! target at source 0 end))))

    ;; The first index from `start` whose item does not pass the test, or else `end`.
    (define-syntax %gallop
      (syntax-rules ()
        ((_ (item source start end) passes?)
         (let widen ((low start) (step 1))
           (let ((probe (%fx+ low step)))
             (if (and (%fx< probe end) (let ((item (vector-ref source probe))) passes?))
                 (widen (%fx+ probe 1) (%fx* step 2))
                 (let narrow ((low low) (high (if (%fx< probe end) probe end)))
                   (if (%fx< low high)
                       (let* ((probe (%fxshift-right (%fx+ low high) 1))
                              (item (vector-ref source probe)))
                         (if passes? (narrow (%fx+ probe 1) high) (narrow low probe)))
                       low))))))))

    ;; The right side wins only when it is strictly less, which keeps equal items in order.
    ;; An item's place is the sum of the two sides' indices, plus `shift`.
    (define (%merge! target at source left left-end right right-end less?)
      (let ((shift (%fx- at (%fx+ left right))))
        (define (place left right) (%fx+ shift (%fx+ left right)))
        (define (take-left left right limit)
          (vector-set! target (place left right) (vector-ref source left))
          (let ((left (%fx+ left 1)))
            (cond ((%fx>= left left-end)
                   (%copy-range! target (place left right) source right right-end))
                  ((less? (vector-ref source right) (vector-ref source left))
                   (take-right left right (%fx+ right %streak-to-gallop)))
                  ((%fx< left limit) (take-left left right limit))
                  (else
                   (let* ((rival (vector-ref source right))
                          (last (%fx- (%gallop (item source (%fx+ left 1) left-end)
                                               (not (less? rival item)))
                                      1)))
                     (%copy-range! target (place left right) source left last)
                     (take-left last right limit))))))
        (define (take-right left right limit)
          (vector-set! target (place left right) (vector-ref source right))
          (let ((right (%fx+ right 1)))
            (cond ((%fx>= right right-end)
                   (%copy-range! target (place left right) source left left-end))
                  ((not (less? (vector-ref source right) (vector-ref source left)))
                   (take-left left right (%fx+ left %streak-to-gallop)))
                  ((%fx< right limit) (take-right left right limit))
                  (else
                   (let* ((rival (vector-ref source left))
                          (last (%fx- (%gallop (item source (%fx+ right 1) right-end)
                                               (less? item rival))
                                      1)))
                     (%copy-range! target (place left right) source right last)
                     (take-right left last limit))))))
        (if (less? (vector-ref source right) (vector-ref source left))
            (take-right left right (%fx+ right %streak-to-gallop))
            (take-left left right (%fx+ left %streak-to-gallop)))))

    ;; Most ranges are too short to repay a call of the runtime.
    (define (%copy-range! target at source start end)
      (if (%fx< (%fx- end start) 16)
          (do ((from start (%fx+ from 1))
               (to at (%fx+ to 1)))
              ((%fx>= from end))
            (vector-set! target to (vector-ref source from)))
          (%vector-copy! target at source start end)))))
