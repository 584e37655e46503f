;;; Folding, unfolding and mapping. One list has a clause of its own, which inlines to a plain loop.

;; Folds over the tails of several lists, until the shortest ends. (step tails seed) may change them.
(define (fold-tails step seed lists)
  (if (%all-pairs? lists)
      (let ((next (%cdrs lists)))
        (fold-tails step (step lists seed) next))
      seed))

(define (fold-tails-right step seed lists) (fold step seed (fold-tails cons '() lists)))

(define (map-across f lists)
  (%check-procedure f)
  (fold cons '() (fold-tails (lambda (tails results) (cons (apply f (%cars tails)) results)) '() lists)))

(define (apply-with-last f arguments final)
  (apply f (append arguments (list final))))

(define fold
  (case-lambda
    ((f seed items)
     (let loop ((rest items) (seed seed))
       (if (null-list? rest) seed (loop (cdr rest) (f (car rest) seed)))))
    ((f seed as bs)
     (let loop ((as as) (bs bs) (seed seed))
       (if (or (null-list? as) (null-list? bs))
           seed
           (loop (cdr as) (cdr bs) (f (car as) (car bs) seed)))))
    ((f seed items . others)
     (%check-procedure f)
     (fold-tails (lambda (tails seed) (apply-with-last f (%cars tails) seed))
                 seed
                 (cons items others)))))

(define fold-right
  (case-lambda
    ((f seed items)
     (let loop ((rest items))
       (if (null-list? rest) seed (f (car rest) (loop (cdr rest))))))
    ((f seed items . others)
     (%check-procedure f)
     (fold-tails-right (lambda (tails seed) (apply-with-last f (%cars tails) seed))
                       seed
                       (cons items others)))))

(define pair-fold
  (case-lambda
    ((f seed items)
     (let loop ((rest items) (seed seed))
       (if (null-list? rest)
           seed
           (let ((next (cdr rest)))
             (loop next (f rest seed))))))
    ((f seed items . others)
     (%check-procedure f)
     (fold-tails (lambda (tails seed) (apply-with-last f tails seed)) seed (cons items others)))))

(define (pair-fold-right f seed items . others)
  (%check-procedure f)
  (fold-tails-right (lambda (tails seed) (apply-with-last f tails seed)) seed (cons items others)))

(define (reduce f identity items)
  (if (null-list? items) identity (fold f (car items) (cdr items))))

(define (reduce-right f identity items)
  (if (null-list? items)
      identity
      (let loop ((item (car items)) (rest (cdr items)))
        (if (null-list? rest) item (f item (loop (car rest) (cdr rest)))))))

(define count
  (case-lambda
    ((wanted? items) (fold (lambda (item total) (if (wanted? item) (%fx+ total 1) total)) 0 items))
    ((wanted? items . others)
     (%check-procedure wanted?)
     (fold-tails (lambda (tails total) (if (apply wanted? (%cars tails)) (%fx+ total 1) total))
                 0
                 (cons items others)))))

;;;; Unfolding

(define unfold
  (case-lambda
    ((done? element next seed) (unfold done? element next seed (lambda (seed) '())))
    ((done? element next seed make-tail)
     (let loop ((seed seed))
       (if (done? seed)
           (make-tail seed)
           (let ((item (element seed)))
             (cons item (loop (next seed)))))))))

(define unfold-right
  (case-lambda
    ((done? element next seed) (unfold-right done? element next seed '()))
    ((done? element next seed tail)
     (let loop ((seed seed) (result tail))
       (if (done? seed)
           result
           (let ((item (element seed)))
             (loop (next seed) (cons item result))))))))

;;;; Mapping

(define map-in-order
  (case-lambda
    ((f items) (map f items))          ; which goes from left to right
    ((f items . others) (map-across f (cons items others)))))

(define map!
  (case-lambda
    ((f items) (pair-for-each (lambda (pair) (set-car! pair (f (car pair)))) items) items)
    ((f items . others)
     (%check-procedure f)
     (fold-tails (lambda (tails result) (set-car! (car tails) (apply f (%cars tails))) result)
                 items
                 (cons items others)))))

(define pair-for-each
  (case-lambda
    ((f items) (pair-fold (lambda (pair result) (f pair) result) (%unspecified) items))
    ((f items . others)
     (%check-procedure f)
     (fold-tails (lambda (tails result) (apply f tails) result)
                 (%unspecified)
                 (cons items others)))))

(%define-twins append-map append-map!
  (case-lambda
    ((f items)
     (let loop ((rest items))
       (cond ((null-list? rest) '())
             ((null? (cdr rest)) (f (car rest)))
             (else (let ((front (f (car rest))))
                     (%append-two front (loop (cdr rest))))))))
    ((f items . others) (concatenate (map-across f (cons items others))))))

(define filter-map
  (case-lambda
    ((f items)
     (let loop ((rest items))
       (cond ((null-list? rest) '())
             ((f (car rest)) => (lambda (value) (cons value (loop (cdr rest)))))
             (else (loop (cdr rest))))))
    ((f items . others)
     (%check-procedure f)
     (reverse (fold-tails (lambda (tails kept)
                            (let ((value (apply f (%cars tails))))
                              (if value (cons value kept) kept)))
                          '()
                          (cons items others))))))
