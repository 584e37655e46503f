;;; Handles: numbers by which C holds Scheme values, wherever the collector moves them.
;;;
;;; The table has two slots for each: the handle and its value, or #f and the next vacant index. A
;;; handle is that index under a serial number, so one that is stale or another instance's is noticed.

(define %handle-table '#())
(define %vacant-handle #f)
(define %handle-serial 0)

(define %serial-mask #x7ffffff)

(define (%make-handle x)
  (unless %vacant-handle (%rarely (%add-handles!)))
  (let* ((index %vacant-handle)
         (serial (%fxand (%fx+ %handle-serial 1) %serial-mask))
         (handle (%fxor (%fxshift-left (%fx+ serial 1) 32) index)))
    (set! %handle-serial serial)
    (set! %vacant-handle (%vector-ref %handle-table (%fx+ index 1)))
    (%vector-set! %handle-table index handle)
    (%vector-set! %handle-table (%fx+ index 1) x)
    handle))

(define (%add-handles!)
  (let* ((old (%vector-length %handle-table))
         (table (%grown-vector %handle-table (%fx+ (%fx* old 2) 16))))
    (do ((index (%fx+ old 2) (%fx+ index 2)))
        ((%fx= index (%vector-length table)))
      (%vector-set! table (%fx- index 1) index))
    (when (%fx= old 0)
      (set! %handle-serial (%fxand (%monotonic-nanoseconds) %serial-mask)))
    (set! %handle-table table)
    (set! %vacant-handle old)))

;; The slot of its value, or #f if it is not in use.
(define (%handle-slot handle)
  (and (%fixnum? handle)
       (let ((index (%fxand handle #xfffffffe)))
         (and (%fx< index (%vector-length %handle-table))
              (%eq? (%vector-ref %handle-table index) handle)
              (%fx+ index 1)))))

(define (%handle-value handle)
  (%vector-ref %handle-table (or (%handle-slot handle) (%bad-handle))))

(define (%bad-handle)
  (%fail "got a value's handle that is null, freed or another instance's"))

;; Gives a list of its value, or #f if it was not in use.
(define (%free-handle! handle)
  (let ((slot (%handle-slot handle)))
    (and slot
         (let ((contents (list (%vector-ref %handle-table slot))))
           (%vector-set! %handle-table (%fx- slot 1) #f)
           (%vector-set! %handle-table slot %vacant-handle)
           (set! %vacant-handle (%fx- slot 1))
           contents))))

(define (%freed-value contents)
  (if contents (%car contents) (%bad-handle)))

(define (%c->values address count)
  (%check-count count)
  (let gather ((index count) (items '()))
    (if (%eq? index 0)
        items
        (let* ((index (%fx- index 1))
               (handle (pointer-ref (%make-pointer (%not-null address)) uint64 (%fx* index 8))))
          (gather index (cons (%handle-value handle) items))))))
