;;; Tables keyed by identity agree with a model while their keys are made, moved and dropped.

(import (scheme base) (scheme write) (srfi 27) (srfi 125))

(define-record-type node (make-node) node?)

(define size 300)
(define keys (make-vector size #f))
(define counts (make-vector size #f))                   ; #f where the table lacks the key
(define table (make-hash-table eqv?))
(define ballast (make-vector 40 #f))

(define (new-key slot)
  (case (random-integer 6)
    ((0) (make-node))
    ((1) (make-vector 7))
    ((2) (+ slot (* size (random-integer 1000))))
    ((3) (+ slot (expt 2 70)))
    (else (list slot))))

;; Large objects bring full collections, and small ones minor ones.
(define (collect-soon!)
  (vector-set! ballast (random-integer 40) (make-bytevector (if (zero? (random-integer 20)) 300000 20000))))

(define (step! slot key count)
  (unless (eqv? (hash-table-ref/default table key #f) count)
    (error "the table disagrees at" slot key count))
  (case (random-integer 5)
    ((0) (hash-table-delete! table key)
         (vector-set! keys slot (new-key slot))
         (vector-set! counts slot #f))
    ((1) (hash-table-set! table key 0)
         (vector-set! counts slot 0))
    ;; A failed search in the middle of an update refiles the keys under it.
    ((2) (hash-table-update!/default table key
                                     (lambda (n) (collect-soon!) (hash-table-contains? table (list n)) (+ n 1))
                                     0)
         (vector-set! counts slot (+ (or count 0) 1)))
    ((3) (collect-soon!))
    (else (when (zero? (random-integer 200)) (set! table (hash-table-copy table))))))

(do ((slot 0 (+ slot 1))) ((= slot size))
  (vector-set! keys slot (new-key slot)))

(do ((round 0 (+ round 1))) ((= round 10000))
  (let ((slot (random-integer size)))
    (step! slot (vector-ref keys slot) (vector-ref counts slot))))

(write (= (hash-table-size table)
          (apply + (map (lambda (count) (if count 1 0)) (vector->list counts)))))
(newline)
