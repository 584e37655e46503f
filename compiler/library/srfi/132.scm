;;; The operations of SRFI 132. Every sort is stable.

;; Defines a procedure of a relation, a vector and an optional range, all checked.
(define-syntax %define-on-range
  (syntax-rules ()
    ((_ (name related? v other ...) (start end) body ...)
     (%define-optional (name related? v other ...) ((start 0) (end (vector-length v)))
       (%check-procedure related?)
       (%check-slice start end (vector-length v))
       body ...))))

;;;; Sorting

(define (list-sorted? less? items)
  (%check-procedure less?)
  (%check-list items)
  (or (null? items)
      (let loop ((item (car items)) (rest (cdr items)))
        (or (null? rest)
            (and (not (less? (car rest) item)) (loop (car rest) (cdr rest)))))))

(%define-on-range (vector-sorted? less? v) (start end)
  (let loop ((index (%fx+ start 1)))
    (or (%fx>= index end)
        (and (not (less? (vector-ref v index) (vector-ref v (%fx- index 1))))
             (loop (%fx+ index 1))))))

(define (%sorted-range less? v start end) (%sort-vector! (vector-copy v start end) less?))

(%define-twins (list-sort list-stable-sort less? items) (%sort-list items less?))
(%define-twins (list-sort! list-stable-sort! less? items) (%sort-list items less?))

(%define-on-range (vector-sort less? v) (start end) (%sorted-range less? v start end))
(%define-on-range (vector-stable-sort less? v) (start end) (%sorted-range less? v start end))

;; These sort a copy, so that an error in `less?` leaves the vector as it was.
(%define-on-range (vector-sort! less? v) (start end)
  (vector-copy! v start (%sorted-range less? v start end)))

(%define-on-range (vector-stable-sort! less? v) (start end)
  (vector-copy! v start (%sorted-range less? v start end)))

;;;; Merging

(define (list-merge less? as bs)
  (%check-procedure less?)
  (%check-list as)
  (%check-list bs)
  (list-merge! less? (list-copy as) (list-copy bs)))

(define (list-merge! less? as bs)
  (%check-procedure less?)
  (%check-list as)
  (%check-list bs)
  (let ((head (list #f)))
    (let link ((last head) (as as) (bs bs))
      (cond ((null? as) (set-cdr! last bs))
            ((null? bs) (set-cdr! last as))
            ((less? (car bs) (car as)) (set-cdr! last bs) (link bs as (cdr bs)))
            (else (set-cdr! last as) (link as (cdr as) bs))))
    (cdr head)))

(%define-optional (vector-merge less? a b)
    ((a-start 0) (a-end (vector-length a)) (b-start 0) (b-end (vector-length b)))
  (%check-procedure less?)
  (let* ((both (vector-append (vector-copy a a-start a-end) (vector-copy b b-start b-end)))
         (result (make-vector (vector-length both))))
    (%merge-ranges! result 0 both (%fx- a-end a-start) less?)
    result))

(%define-optional (vector-merge! less? target a b)
    ((at 0) (a-start 0) (a-end (vector-length a)) (b-start 0) (b-end (vector-length b)))
  (vector-copy! target at (vector-merge less? a b a-start a-end b-start b-end)))

;;;; Deleting duplicates

(define (list-delete-neighbor-dups same? items)
  (%check-procedure same?)
  (%check-list items)
  (list-delete-neighbor-dups! same? (list-copy items)))

(define (list-delete-neighbor-dups! same? items)
  (%check-procedure same?)
  (%check-list items)
  (let loop ((kept items))
    (cond ((or (null? kept) (null? (cdr kept))) items)
          ((same? (car kept) (cadr kept)) (set-cdr! kept (cddr kept)) (loop kept))
          (else (loop (cdr kept))))))

(%define-on-range (vector-delete-neighbor-dups same? v) (start end)
  (let ((copy (vector-copy v start end)))
    (vector-copy copy 0 (vector-delete-neighbor-dups! same? copy))))

(%define-on-range (vector-delete-neighbor-dups! same? v) (start end)
  (let loop ((from start) (to start))
    (cond ((%fx>= from end) to)
          ((and (%fx> to start) (same? (vector-ref v (%fx- to 1)) (vector-ref v from)))
           (loop (%fx+ from 1) to))
          (else (vector-set! v to (vector-ref v from))
                (loop (%fx+ from 1) (%fx+ to 1))))))

;;;; Selecting

(define (%swap! v i j)
  (let ((item (vector-ref v i)))
    (vector-set! v i (vector-ref v j))
    (vector-set! v j item)))

;; Puts at `goal` the item that sorting would, with none greater before it and none less after. Each
;; round splits the range in three around a pivot from a pseudo-random place.
(define (%select! less? v goal start end)
  (let round ((start start) (end end) (seed 1))
    (let* ((seed (%fxand (%fx+ (%fx* seed 712544676207699905) 1) #xFFFFFFFFFFFFFFF))
           (size (%fx- end start)))
      (%swap! v start (%fx+ start (remainder (%fxshift-right seed 20) size)))
      (let ((pivot (vector-ref v start)))
        (let split ((low start) (index (%fx+ start 1)) (high end))
          (cond ((%fx>= index high)
                 (cond ((%fx< goal low) (round start low seed))
                       ((%fx>= goal high) (round high end seed))
                       (else pivot)))
                ((less? (vector-ref v index) pivot)
                 (%swap! v low index)
                 (split (%fx+ low 1) (%fx+ index 1) high))
                ((less? pivot (vector-ref v index))
                 (%swap! v index (%fx- high 1))
                 (split low index (%fx- high 1)))
                (else (split low (%fx+ index 1) high))))))))

(define (%check-rank rank limit size)
  (%check-count rank)
  (when (%fx> rank limit)
    (%fail (string-append "rank out of range for length " (number->string size) ":") rank)))

(%define-on-range (vector-select! less? v rank) (start end)
  (%check-rank rank (%fx- (%fx- end start) 1) (%fx- end start))
  (%select! less? v (%fx+ start rank) start end))

(%define-on-range (vector-separate! less? v count) (start end)
  (%check-rank count (%fx- end start) (%fx- end start))
  (when (%fx< (%fx+ start count) end)
    (%select! less? v (%fx+ start count) start end))
  (%unspecified))

;; `item` is what sorting would put at `rank`.
(define-syntax %median
  (syntax-rules ()
    ((_ v default mean (rank item))
     (let ((size (vector-length v)) (item-at (lambda (rank) item)))
       (if (%fx= size 0)
           default
           (let ((upper (item-at (quotient size 2))))
             (cond ((odd? size) upper)
                   (mean (mean (item-at (%fx- (quotient size 2) 1)) upper))
                   (else (/ (+ (item-at (%fx- (quotient size 2) 1)) upper) 2)))))))))

(%define-optional (vector-find-median less? v default) ((mean #f))
  (%check-procedures less? (or mean +))
  (let ((copy (vector-copy v)))
    (%median copy default mean (rank (%select! less? copy rank 0 (vector-length copy))))))

(%define-optional (vector-find-median! less? v default) ((mean #f))
  (%check-procedure (or mean +))
  (vector-sort! less? v)
  (%median v default mean (rank (vector-ref v rank))))
