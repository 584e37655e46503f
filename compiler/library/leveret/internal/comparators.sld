;;; The type of SRFI 128's comparators, which hash tables accept.

(define-library (leveret internal comparators)
  (import (leveret core))
  (export %make-comparator comparator? comparator-type-test-predicate comparator-equality-predicate
          %comparator-ordering %comparator-hasher %comparator-table-hasher)
  (begin
    (define-record-type comparator
      (%make-comparator %accepts? same? ordering hasher table-hasher)
      comparator?
      (%accepts? comparator-type-test-predicate)
      (same? comparator-equality-predicate)
      (ordering %comparator-ordering)                   ; #f if there is none
      (hasher %comparator-hasher)                       ; likewise
      (table-hasher %comparator-table-hasher))))        ; what a hash table is to use in its place
