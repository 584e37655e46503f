;;; How a table keeps its entries.
;;;
;;; They lie in one vector in the order they were added, four slots each, and are known by the index
;;; of the first. Each bucket holds the first entry of a chain. So adding allocates nothing, and the
;;; order of a walk never depends on hash codes. A deleted entry stays as a gap until the vector fills.
;;;
;;; The two slots before the entries serve the keys that are filed by address: see
;;; runtime/src/primitives/collections/tables.rs.

(define-record-type hash-table
  (%new-table %same? function hasher kind plain? buckets entries oldest used size)
  hash-table?
  (%same? hash-table-equivalence-function)
  (function hash-table-hash-function)
  (hasher %table-hasher)
  (kind %kind)                                          ; see `%table-kind`
  (plain? %plain?)                                      ; whether `eq?` will do for a fixnum or a symbol
  (buckets %buckets %set-buckets!)                      ; two for each entry, a power of two
  (entries %entries %set-entries!)
  (oldest %oldest %set-oldest!)                         ; there are only gaps before it
  (used %used %set-used!)                               ; the slots of `entries`, gaps included
  (size hash-table-size %set-size!))

(define %first-entry 2)
(define %entry-slots 4)
(define %least-capacity 8)

(define (%entry-code entries entry) (%vector-ref entries entry))         ; #f in a gap
(define (%entry-next entries entry) (%vector-ref entries (%fx+ entry 1)))
(define (%entry-key entries entry) (%vector-ref entries (%fx+ entry 2)))
(define (%entry-value entries entry) (%vector-ref entries (%fx+ entry 3)))
(define (%set-entry-next! entries entry next) (%vector-set! entries (%fx+ entry 1) next))

(define (%key-at table entry) (%entry-key (%entries table) entry))
(define (%value-at table entry) (%entry-value (%entries table) entry))
(define (%set-value-at! table entry value) (%vector-set! (%entries table) (%fx+ entry 3) value))

(define (%fill-entry! entries entry code next key value)
  (%vector-set! entries (%fx+ entry 3) value)
  (%vector-set! entries (%fx+ entry 2) key)
  (%set-entry-next! entries entry next)
  (%vector-set! entries entry code))

(define (%check-table x)
  (unless (hash-table? x) (%wrong-type x "a hash table")))

;;;; Whole tables

(define (%no-buckets) (make-vector (%fx* %least-capacity 2) #f))
(define (%no-entries) (make-vector (%fx+ %first-entry (%fx* %least-capacity %entry-slots)) #f))

(define (%empty-table same? function hasher kind)
  (%new-table same? function hasher kind (not (or (eq? kind 'custom) (eq? kind 'string)))
              (%no-buckets) (%no-entries) %first-entry %first-entry 0))

;; Takes a comparator, or an equality and perhaps a hash function. Other options are only hints.
(define (%table-for equality options)
  (if (comparator? equality)
      (let* ((same? (comparator-equality-predicate equality))
             (function (or (%comparator-hasher equality)
                           (%wrong-type equality "a comparator with a hash function")))
             (kind (%table-kind same? function)))
        (%empty-table same? function
                      (if (memq kind '(custom refined)) function (%hasher-for kind function))
                      kind))
      (let* ((function (if (and (pair? options) (not (%hint? (car options))))
                           (car options)
                           (%usual-hash equality)))
             (kind (%table-kind equality function)))
        (unless (procedure? equality) (%wrong-type equality "a procedure or a comparator"))
        (%check-procedure function)
        (%empty-table equality function (%hasher-for kind function) kind))))

(define (%hint? option) (or (%fixnum? option) (symbol? option)))

(define (%empty-copy table)
  (%empty-table (hash-table-equivalence-function table) (hash-table-hash-function table)
                (%table-hasher table) (%kind table)))

(define (%full-copy table)
  (let ((copy (%empty-copy table)))
    (%refill! copy table)
    copy))

(define (%install! table buckets entries size)
  (%set-buckets! table buckets)
  (%set-entries! table entries)
  (%set-oldest! table %first-entry)
  (%set-used! table (%fx+ %first-entry (%fx* size %entry-slots)))
  (%set-size! table size))

(define (%clear-table! table) (%install! table (%no-buckets) (%no-entries) 0))

;; Gives a table the entries of `source`, with no gaps, and room for half as many again at least.
(define (%refill! table source)
  (let* ((size (hash-table-size source))
         (capacity (do ((capacity %least-capacity (%fx* capacity 2)))
                       ((%fx>= (%fx* capacity 2) (%fx* size 3)) capacity)))
         (entries (%compact-entries (%entries source) (%used source) capacity))
         (used (%fx+ %first-entry (%fx* size %entry-slots))))
    (%install! table (%index-entries entries used (%fx* capacity 2)) entries size)))

;;;; Searching. A search gives a *place*: the key's entry, or else the complement of its code.

(define (%found? place) (%fx>= place 0))

;; Runs of 32 numbers stay together, which is kind to the cache, and the runs are scattered. The
;; top bit of a code is kept for those that come from addresses.
(define (%scatter number)
  (let* ((run (%fxxor (%fxshift-right number 5) (%fxshift-right number 33)))
         (offset (%fxshift-right (%fx* run 712544676207699905) 29)))
    (%fxand (%fx+ number offset) #x07FFFFFFFFFFFFFF)))

(define (%bucket-of code buckets) (%fxand code (%fx- (%vector-length buckets) 1)))

;; Neighbours in the heap get different but neighbouring buckets. Folding the higher bits in spreads
;; out objects that lie a power of two apart. The runtime has the same function.
(define (%address-code key)
  (let ((word (%address key)))
    (%fxor (%fxxor (%fxxor (%fxshift-right word 1) (%fxshift-right word 7))
                   (%fxxor (%fxshift-right word 14) (%fxshift-right word 22)))
           #x0800000000000000)))

(define-syntax %search-chain
  (syntax-rules ()
    ((_ (entries entry) table code matches? missing)
     (let ((buckets (%buckets table)))
       (let search ((entry (%vector-ref buckets (%bucket-of code buckets))))
         (cond ((not entry) missing)
               (matches? entry)
               (else (search (%entry-next entries entry)))))))))

(define (%missing code) (%fxxor code -1))

(define (%locate table key)
  (let ((kind (%kind table))
        (entries (%entries table)))
    (cond ((and (or (%fixnum? key) (%symbol? key)) (%plain? table))
           (let ((code (%scatter (%address key))))
             (%search-chain (entries entry) table code (eq? key (%entry-key entries entry))
                            (%missing code))))
          ((if (eq? kind 'identity)
               (or (pair? key) (not (%number? key)))
               (and (or (%char? key) (%record? key)) (%plain? table)))
           ;; Read first, so that a collection, and another thread's refiling, may come at any point.
           (let* ((collections (%vector-ref entries 0))
                  (code (%address-code key)))
             (%search-chain (entries entry) table code (eq? key (%entry-key entries entry))
                            (if (eq? collections (%collections))
                                (%missing code)
                                (%rarely
                                 (%locate-moved entries (%used table) (%buckets table) key))))))
          (else (%locate-contents table kind key)))))

(define (%locate-contents table kind key)
  (define-syntax search
    (syntax-rules ()
      ((_ number other same?)
       (let* ((code (%scatter number))
              (entries (%entries table)))
         (%search-chain (entries entry) table code
                        (and (eq? code (%entry-code entries entry))
                             (let ((other (%entry-key entries entry)))
                               (or (eq? key other) same?)))
                        (%missing code))))))
  (cond ((and (%string? key) (or (eq? kind 'string) (eq? kind 'equal)))
         (search (%string-hash key) other (and (%string? other) (%string=? key other))))
        ((eq? kind 'equal) (search (%equal-hash key #f) other (equal? key other)))
        (else
         (search (let ((code ((%table-hasher table) key)))
                   (if (%fixnum? code)
                       code
                       (%unusual-code code (hash-table-hash-function table) key)))
                 other
                 ((hash-table-equivalence-function table) key other)))))

;;;; Changing

;; The place is that of a search for the key, since when nothing has changed or searched the table.
(define (%add-entry! table place key value)
  (when (%fx>= (%used table) (%vector-length (%entries table)))
    (%rarely (%refill! table table)))
  (let* ((code (%fxxor place -1))
         (buckets (%buckets table))
         (bucket (%bucket-of code buckets))
         (entry (%used table)))
    (%fill-entry! (%entries table) entry code (%vector-ref buckets bucket) key value)
    (%vector-set! buckets bucket entry)
    (%set-used! table (%fx+ entry %entry-slots))
    (%set-size! table (%fx+ (hash-table-size table) 1))))

(define (%remove-entry! table entry)
  (let* ((entries (%entries table))
         (buckets (%buckets table))
         (bucket (%bucket-of (%entry-code entries entry) buckets))
         (next (%entry-next entries entry))
         (first (%vector-ref buckets bucket)))
    (if (eq? first entry)
        (%vector-set! buckets bucket next)
        (let unlink ((previous first))
          (let ((current (%entry-next entries previous)))
            (if (eq? current entry)
                (%set-entry-next! entries previous next)
                (unlink current)))))
    (%fill-entry! entries entry #f #f #f #f)
    (%set-size! table (%fx- (hash-table-size table) 1))))

;; Gives the key the value of `if-present`, where `old` is its value, or else of `if-absent`. One
;; search is enough, unless that expression has itself changed what matters.
(define-syntax %update-entry!
  (syntax-rules ()
    ((_ table key (old if-present) if-absent)
     (let* ((place (%locate table key))
            (entries (%entries table)))
       (if (%found? place)
           (let ((value (let ((old (%entry-value entries place))) if-present)))
             (if (and (eq? entries (%entries table)) (%entry-code entries place))
                 (%vector-set! entries (%fx+ place 3) value)
                 (%rarely (%store! table key value))))
           (let* ((used (%used table))
                  (collections (%vector-ref entries 0))
                  (value if-absent))
             (if (and (eq? entries (%entries table))
                      (eq? used (%used table))
                      (eq? collections (%vector-ref entries 0)))
                 (%add-entry! table place key value)
                 (%rarely (%store! table key value)))))))))

(define (%store! table key value)
  (let ((place (%locate table key)))
    (if (%found? place)
        (%set-value-at! table place value)
        (%add-entry! table place key value))))

;;;; Walking

;; Folds (step key value seed) over the entries that the table has now, oldest first. Whatever
;; `step` does to the table, the walk ends: a refilled table leaves its old vector as it was.
(define (%fold-entries table step seed)
  (let ((entries (%entries table))
        (used (%used table)))
    (do ((entry (%oldest table) (%fx+ entry %entry-slots))
         (seed seed (if (%entry-code entries entry)
                        (step (%entry-key entries entry) (%entry-value entries entry) seed)
                        seed)))
        ((%fx>= entry used) seed))))

;; The first entry after this one, or #f.
(define (%next-entry table entry)
  (let ((entry (%fx+ entry %entry-slots)))
    (and (%fx< entry (%used table))
         (if (%entry-code (%entries table) entry) entry (%next-entry table entry)))))

;; It is remembered, so that emptying a table from the front passes each gap once.
(define (%oldest-entry table)
  (let ((entry (%next-entry table (%fx- (%oldest table) %entry-slots))))
    (when entry (%set-oldest! table entry))
    entry))
