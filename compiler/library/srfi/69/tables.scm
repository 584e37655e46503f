;;; The operations on hash tables.

;; The SRFI leaves further arguments to each implementation. Programs pass a size, which is not needed.
(define make-hash-table
  (case-lambda
    (() (empty-table equal? hash))
    ((same?) (empty-table same? (default-hash same?)))
    ((same? function . ignored) (empty-table same? function))))

(define (alist->hash-table associations . options)
  (let ((table (apply make-hash-table options)))
    (for-each (lambda (association)
                (locating ((code entry) table (car association))
                  (unless entry
                    (add-entry! table code (car association) (cdr association)))))
              associations)
    table))

(define (hash-table-copy table . ignored)
  (new-table (hash-table-equivalence-function table)
             (hash-table-hash-function table)
             (table-hasher table)
             (table-plain? table)
             (vector-copy (table-buckets table))
             (vector-copy (table-entries table))
             (table-used table)
             (hash-table-size table)))

;;;; One key

(define (no-such-key key) (%fail "no such key:" key))

(define (look-up table key absent present)
  (locating ((code entry) table key)
    (if entry (present (entry-value (table-entries table) entry)) (absent))))

(define hash-table-ref
  (case-lambda
    ((table key) (look-up table key (lambda () (no-such-key key)) (lambda (value) value)))
    ((table key absent) (look-up table key absent (lambda (value) value)))
    ((table key absent present) (look-up table key absent present))))

(define (hash-table-ref/default table key default)
  (locating ((code entry) table key)
    (if entry (entry-value (table-entries table) entry) default)))

(define (hash-table-exists? table key)
  (locating ((code entry) table key)
    (and entry #t)))

(define (hash-table-set! table key value)
  (locating ((code entry) table key)
    (if entry
        (set-entry-value! (table-entries table) entry value)
        (add-entry! table code key value))))

(define (hash-table-delete! table key)
  (locating ((code entry) table key)
    (when entry
      (remove-entry! table code entry))))

(define hash-table-update!
  (case-lambda
    ((table key change) (update! table key change (lambda () (no-such-key key))))
    ((table key change absent) (update! table key change absent))))

(define (hash-table-update!/default table key change default)
  (update! table key change (lambda () default)))

;; One search is enough, unless `change` or `absent` has itself added or deleted what matters.
(define (update! table key change absent)
  (locating ((code entry) table key)
    (let* ((entries (table-entries table))
           (used (table-used table))
           (value (change (if entry (entry-value entries entry) (absent))))
           (rebuilt? (not (eq? entries (table-entries table)))))
      (cond ((and entry (not rebuilt?) (entry-code entries entry))
             (set-entry-value! entries entry value))
            ((and (not rebuilt?) (eq? used (table-used table)))
             (add-entry! table code key value))
            (else (hash-table-set! table key value))))))

;;;; Every key

(define (hash-table-fold table f seed)
  (fold-entries table
                (lambda (entries entry seed)
                  (f (entry-key entries entry) (entry-value entries entry) seed))
                seed))

(define (hash-table-walk table visit)
  (hash-table-fold table (lambda (key value result) (visit key value) result) (%unspecified)))

(define (collect table item)
  (reverse (hash-table-fold table (lambda (key value items) (cons (item key value) items)) '())))

(define (hash-table-keys table) (collect table (lambda (key value) key)))
(define (hash-table-values table) (collect table (lambda (key value) value)))
(define (hash-table->alist table) (collect table cons))

(define (hash-table-merge! table other)
  (hash-table-walk other (lambda (key value) (hash-table-set! table key value)))
  table)
