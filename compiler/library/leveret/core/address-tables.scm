;;; Tables keyed by the identity of heap objects, for `equal?` and `write`.
;;;
;;; Entries are numbered in the order they were added, and never move. Only `slots`, the hash index
;;; into them, depends on addresses. A minor collection moves only the keys added since the one before,
;;; so only those get new slots. The slots that they leave behind are stale, and harmless until many.

(define-record-type %address-table
  (%new-address-table keys data slots count settled stale epoch)
  %address-table?
  (keys %address-keys %set-address-keys!)
  (data %address-data %set-address-data!)
  (slots %address-slots %set-address-slots!)    ; twice as many as keys, a power of two
  (count %address-count %set-address-count!)
  (settled %address-settled %set-address-settled!)      ; the keys before this entry are old
  (stale %address-stale %set-address-stale!)            ; no more slots than this are stale
  (epoch %address-epoch %set-address-epoch!))   ; the (%collections) that `slots` is right for

(define (%make-address-table)
  (%new-address-table (%make-vector 32 #f) (%make-vector 32 #f) (%make-vector 64 #f)
                      0 0 0 (%collections)))

(define (%entry-ref table entry) (%vector-ref (%address-data table) entry))
(define (%entry-set! table entry datum) (%vector-set! (%address-data table) entry datum))

;; The number of the entry for `key`. A new entry holds #f.
(define (%address-entry! table key)
  (let ((slot (%address-slot table key))
        (count (%address-count table)))
    (cond ((not (eq? (%address-epoch table) (%collections)))
           ;; Tested after the search, because a collection may also come during it.
           (%follow-moved-keys! table)
           (%address-entry! table key))
          ((%vector-ref (%address-slots table) slot))
          ((%fx< count (%vector-length (%address-keys table)))
           (%vector-set! (%address-slots table) slot count)
           (%vector-set! (%address-keys table) count key)
           (%set-address-count! table (%fx+ count 1))
           count)
          (else
           (%grow-address-table! table (%fx* count 2))
           (%address-entry! table key)))))

;; The slot that leads to `key`, or the empty one where it belongs. Searching and indexing make no
;; closure even when unoptimised: if they allocated, they might never finish between two collections.
(define (%address-slot table key)
  ;; A few neighbours in the heap stay together, which is kind to the cache. The product's middle bits
  ;; depend on all the low bits of the run's number.
  (let* ((address (%address key))
         (run (%fx* (%fxshift-right address 5) 712544676207699905)))
    (%probe-addresses table key (%fx+ address (%fxshift-right run 28)))))

(define (%probe-addresses table key position)
  (let* ((slots (%address-slots table))
         (slot (%fxand position (%fx- (%vector-length slots) 1)))
         (entry (%vector-ref slots slot)))
    (if (and entry (not (eq? key (%vector-ref (%address-keys table) entry))))
        (%probe-addresses table key (%fx+ slot 1))
        slot)))

(define (%follow-moved-keys! table)
  (let* ((then (%address-epoch table))
         (settled (%address-settled table))
         (stale (%fx+ (%address-stale table) (%fx- (%address-count table) settled))))
    (%set-address-epoch! table (%collections))
    (%set-address-settled! table (%address-count table))
    (cond ((or (%old-moved-since? then)
               (%fx> (%fx* stale 4) (%vector-length (%address-slots table))))
           (%index-addresses! table))
          (else (%set-address-stale! table stale)
                (%index-addresses-from! table settled)))))

(define (%index-addresses! table)
  (let ((slots (%address-slots table)))
    (%vector-fill! slots #f 0 (%vector-length slots))
    (%set-address-stale! table 0)
    (%index-addresses-from! table 0)))

(define (%index-addresses-from! table entry)
  (when (%fx< entry (%address-count table))
    (let ((slot (%address-slot table (%vector-ref (%address-keys table) entry))))
      (%vector-set! (%address-slots table) slot entry)
      (%index-addresses-from! table (%fx+ entry 1)))))

(define (%grow-address-table! table size)
  (%set-address-keys! table (%grown-vector (%address-keys table) size))
  (%set-address-data! table (%grown-vector (%address-data table) size))
  (%set-address-slots! table (%make-vector (%fx* size 2) #f))
  (%set-address-epoch! table (%collections))
  (%index-addresses! table))
