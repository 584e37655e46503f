;;; The operations of SRFI 69.

(define make-hash-table
  (case-lambda
    (() (%table-for equal? '()))
    ((equality . options) (%table-for equality options))))

(define (alist->hash-table associations . options)
  (let ((table (if (pair? options) (%table-for (car options) (cdr options)) (make-hash-table))))
    (unless (list? associations) (%not-a-list associations))
    (do ((rest associations (cdr rest)))
        ((null? rest) table)
      (let ((place (%locate table (caar rest))))
        (unless (%found? place)
          (%add-entry! table place (caar rest) (cdar rest)))))))

(define (hash-table-copy table . ignored) (%full-copy table))

;;;; One key

(define (%no-such-key key) (%fail "no such key:" key))

(define-syntax %look-up
  (syntax-rules ()
    ((_ table key (value if-present) if-absent)
     (let ((place (%locate table key)))
       (if (%found? place)
           (let ((value (%value-at table place))) if-present)
           if-absent)))))

(define hash-table-ref
  (case-lambda
    ((table key) (%look-up table key (value value) (%no-such-key key)))
    ((table key absent) (%look-up table key (value value) (absent)))
    ((table key absent present) (%look-up table key (value (present value)) (absent)))))

(define (hash-table-ref/default table key default)
  (%look-up table key (value value) default))

(define (hash-table-exists? table key) (%found? (%locate table key)))

(define hash-table-set!
  (case-lambda
    ((table key value) (%store! table key value))
    ((table . associations)
     (%check-table table)
     (when (odd? (length associations))
       (%fail "the last key has no value:" (car (reverse associations))))
     (do ((rest associations (cddr rest)))
         ((null? rest))
       (%store! table (car rest) (cadr rest))))))

;; Gives the number of keys that were there.
(define hash-table-delete!
  (case-lambda
    ((table key)
     (let ((place (%locate table key)))
       (if (%found? place) (begin (%remove-entry! table place) 1) 0)))
    ((table . keys)
     (%check-table table)
     (do ((rest keys (cdr rest))
          (count 0 (%fx+ count (hash-table-delete! table (car rest)))))
         ((null? rest) count)))))

(define hash-table-update!
  (case-lambda
    ((table key change) (%update-entry! table key (old (change old)) (%no-such-key key)))
    ((table key change absent) (%update-entry! table key (old (change old)) (change (absent))))
    ((table key change absent present)
     (%update-entry! table key (old (change (present old))) (change (absent))))))

(define (hash-table-update!/default table key change default)
  (%update-entry! table key (old (change old)) (change default)))

;;;; Every key

;; SRFI 69 has the table first, and SRFI 125 has it last.
(define (hash-table-fold a b c)
  (cond ((procedure? a) (%fold-entries c a b))
        (else (%check-table a) (%check-procedure b) (%fold-entries a b c))))

(define (hash-table-walk table visit)
  (%check-table table)
  (%check-procedure visit)
  (%fold-entries table (lambda (key value result) (visit key value) result) (%unspecified)))

(define (%collect-entries table item)
  (reverse (%fold-entries table (lambda (key value items) (cons (item key value) items)) '())))

(define (hash-table-keys table) (%collect-entries table (lambda (key value) key)))
(define (hash-table-values table) (%collect-entries table (lambda (key value) value)))
(define (hash-table->alist table) (%collect-entries table cons))

(define (hash-table-merge! table other)
  (%check-table table)
  (hash-table-walk other (lambda (key value) (%store! table key value)))
  table)
