;;; A part of (scheme hash-table), as other names for Chez Scheme's own hashtables.

(library (scheme hash-table)
  (export (rename (make-table make-hash-table)
                  (hashtable-set! hash-table-set!)
                  (hashtable-ref hash-table-ref/default)
                  (hashtable-update! hash-table-update!/default)
                  (hashtable-delete! hash-table-delete!)
                  (hashtable-size hash-table-size)))
  (import (chezscheme) (prefix (only (scheme base) string=?) r7rs:))

  (define (make-table same?)
    (cond ((eq? same? eq?) (make-eq-hashtable))
          ((eq? same? eqv?) (make-eqv-hashtable))
          ((eq? same? r7rs:string=?) (make-hashtable string-hash string=?))
          ((eq? same? equal?) (make-hashtable equal-hash equal?))
          (else (error 'make-hash-table "no native table has this equality" same?)))))
