;;; The type of SRFI 128's comparators, which hash tables accept.

(define-library (leveret internal comparators)
  (import (leveret core))
  (export %comparator comparator? comparator-type-test-predicate comparator-equality-predicate
          %comparator-ordering %comparator-hasher)
  (begin
    (define-record-type comparator
      (%comparator %accepts? same? ordering hasher)
      comparator?
      (%accepts? comparator-type-test-predicate)
      (same? comparator-equality-predicate)
      (ordering %comparator-ordering)                   ; #f if there is none
      (hasher %comparator-hasher))))                    ; likewise
