;;; How a table keeps its entries.
;;;
;;; They lie in one vector in the order they were added, four slots each, and are known by the index
;;; of the first. Each bucket holds the first entry of a chain. So adding allocates nothing, and the
;;; order of a walk never depends on hash codes. A deleted entry stays as a gap until the vector fills.

(define-record-type hash-table
  (new-table %same? function hasher plain? buckets entries used size)
  hash-table?
  (%same? hash-table-equivalence-function)
  (function hash-table-hash-function)
  (hasher table-hasher)
  (plain? table-plain?)                                 ; see `plain-equality?`
  (buckets table-buckets set-table-buckets!)            ; one for each entry, a power of two
  (entries table-entries set-table-entries!)
  (used table-used set-table-used!)                     ; the slots of `entries`, gaps included
  (size hash-table-size set-table-size!))

(define entry-slots 4)
(define least-capacity 8)

(define (entry-code entries entry) (%vector-ref entries entry))          ; #f in a gap
(define (entry-next entries entry) (%vector-ref entries (%fx+ entry 1)))
(define (entry-key entries entry) (%vector-ref entries (%fx+ entry 2)))
(define (entry-value entries entry) (%vector-ref entries (%fx+ entry 3)))
(define (set-entry-next! entries entry next) (%vector-set! entries (%fx+ entry 1) next))
(define (set-entry-value! entries entry value) (%vector-set! entries (%fx+ entry 3) value))

(define (fill-entry! entries entry code next key value)
  (%vector-set! entries entry code)
  (set-entry-next! entries entry next)
  (%vector-set! entries (%fx+ entry 2) key)
  (set-entry-value! entries entry value))

(define (empty-table same? function)
  (%check-procedure same?)
  (%check-procedure function)
  (new-table same? function (hasher-for function) (plain-equality? same?)
             (make-vector least-capacity #f)
             (make-vector (%fx* least-capacity entry-slots) #f)
             0
             0))

;; Runs of 32 codes stay together, which is kind to the cache, and the runs are scattered.
(define (bucket-of code buckets)
  (let* ((run (%fxxor (%fxshift-right code 5) (%fxshift-right code 33)))
         (offset (%fxshift-right (%fx* run 712544676207699905) 29)))
    (%fxand (%fx+ code offset) (%fx- (%vector-length buckets) 1))))

;; The commonest keys are their own codes.
(define (code-of table key)
  (if (and (or (%fixnum? key) (%symbol? key) (%char? key)) (table-plain? table))
      (if (%char? key) (%char->integer key) (%address key))
      ((table-hasher table) key)))

;; The key's entry, or #f.
(define (find-entry table key code)
  (let ((buckets (table-buckets table))
        (entries (table-entries table)))
    (let search ((entry (%vector-ref buckets (bucket-of code buckets))))
      (cond ((not entry) #f)
            ((and (eq? code (entry-code entries entry))
                  (let ((other (entry-key entries entry)))
                    (or (eq? key other) ((hash-table-equivalence-function table) key other))))
             entry)
            (else (search (entry-next entries entry)))))))

;; Binds the key's code and its entry. Two values from a procedure would have to be allocated.
(define-syntax locating
  (syntax-rules ()
    ((_ ((code entry) table key) body ...)
     (let* ((code (code-of table key))
            (entry (find-entry table key code)))
       body ...))))

(define (add-entry! table code key value)
  (when (%fx= (table-used table) (%vector-length (table-entries table)))
    (rebuild! table))
  (append-entry! table code key value)
  (set-table-size! table (%fx+ (hash-table-size table) 1)))

(define (append-entry! table code key value)
  (let* ((buckets (table-buckets table))
         (bucket (bucket-of code buckets))
         (entry (table-used table)))
    (fill-entry! (table-entries table) entry code (%vector-ref buckets bucket) key value)
    (%vector-set! buckets bucket entry)
    (set-table-used! table (%fx+ entry entry-slots))))

(define (remove-entry! table code entry)
  (let* ((buckets (table-buckets table))
         (bucket (bucket-of code buckets))
         (entries (table-entries table))
         (next (entry-next entries entry)))
    (let unlink ((previous #f) (current (%vector-ref buckets bucket)))
      (cond ((not (eq? current entry)) (unlink current (entry-next entries current)))
            (previous (set-entry-next! entries previous next))
            (else (%vector-set! buckets bucket next))))
    (fill-entry! entries entry #f #f #f #f)
    (set-table-size! table (%fx- (hash-table-size table) 1))))

;; Folds (step entries entry seed) over the entries that the table has now, oldest first. Whatever
;; `step` does to the table, the walk ends: a rebuilt table leaves its old vector as it was.
(define (fold-entries table step seed)
  (let ((entries (table-entries table))
        (used (table-used table)))
    (do ((entry 0 (%fx+ entry entry-slots))
         (seed seed (if (entry-code entries entry) (step entries entry seed) seed)))
        ((%fx>= entry used) seed))))

;; Moves the entries to new vectors with no gaps, and room for half as many again at least.
(define (rebuild! table)
  (let* ((entries (table-entries table))
         (used (table-used table))
         (size (hash-table-size table))
         (capacity (do ((capacity least-capacity (%fx* capacity 2)))
                       ((%fx>= (%fx* capacity 2) (%fx* size 3)) capacity)))
         (new-buckets (make-vector capacity #f))
         (new-entries (make-vector (%fx* capacity entry-slots) #f)))
    (set-table-buckets! table new-buckets)
    (set-table-entries! table new-entries)
    (set-table-used! table 0)
    (do ((entry 0 (%fx+ entry entry-slots)))
        ((%fx>= entry used))
      (let ((code (entry-code entries entry)))
        (when code
          (append-entry! table code (entry-key entries entry) (entry-value entries entry)))))))
